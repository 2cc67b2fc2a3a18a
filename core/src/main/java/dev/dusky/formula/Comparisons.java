package dev.dusky.formula;

import dev.dusky.data.Column;
import dev.dusky.internal.text.Names;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/** The operators that give a truth value, with R's rules for missing ones. */
final class Comparisons {
    private static final Map<String, IntPredicate> BY_SIGN = Map.of(
            "==",
            sign -> sign == 0,
            "!=",
            sign -> sign != 0,
            "<",
            sign -> sign < 0,
            ">",
            sign -> sign > 0,
            "<=",
            sign -> sign <= 0,
            ">=",
            sign -> sign >= 0);

    private final Evaluator evaluator;
    private final Expression.Binary node;

    private Comparisons(Evaluator evaluator, Expression.Binary node) {
        this.evaluator = evaluator;
        this.node = node;
    }

    /** Whether a node in parentheses is a truth value, and not more of a formula's terms. */
    static boolean isCondition(Expression node) {
        return (node instanceof Expression.Binary binary
                        && (BY_SIGN.containsKey(binary.operator())
                                || binary.operator().startsWith("&")))
                || (node instanceof Expression.Unary unary && unary.operator().equals("!"));
    }

    static Column evaluate(Evaluator evaluator, Expression.Binary node) {
        Comparisons comparison = new Comparisons(evaluator, node);
        IntToDoubleFunction values = switch (node.operator()) {
            case "%in%" -> comparison.membership();
            case "&", "&&" -> comparison.connective(0);
            case "|", "||" -> comparison.connective(1);
            default -> comparison.relation();
        };
        return Logicals.of(node.text(), evaluator.table.rowCount(), values);
    }

    /** A missing value is among none. */
    private IntToDoubleFunction membership() {
        Column column = evaluator.column(node.left());
        Set<String> wanted = Set.copyOf(new Constants(evaluator).labels(node.right()));
        IntFunction<List<String>> spellings = spellings(column);
        return row -> !column.isMissing(row) && spellings.apply(row).stream().anyMatch(wanted::contains) ? 1 : 0;
    }

    /** One side that has the deciding value decides, even if the other is missing. */
    private IntToDoubleFunction connective(int deciding) {
        double[] left = evaluator.numbers(node.left());
        double[] right = evaluator.numbers(node.right());
        return row -> {
            double first = Math.abs(Math.signum(left[row]));
            double second = Math.abs(Math.signum(right[row]));
            return first == deciding || second == deciding ? deciding : first * second;
        };
    }

    private IntToDoubleFunction relation() {
        IntPredicate holds = BY_SIGN.get(node.operator());
        if (holds == null) {
            throw evaluator.source.error(
                    node.position(), "'" + node.operator() + "' has no meaning inside a function.");
        }
        if (node.left() instanceof Expression.Binary inner
                && Stream.of(inner, node)
                        .map(Expression.Binary::operator)
                        .allMatch(operator -> operator.startsWith("<") || operator.startsWith(">"))) {
            throw evaluator.source.error(
                    node.position(), "Comparisons cannot be chained. Join two with '&', as in 2 < x & x < 6.");
        }
        Column first = evaluator.column(node.left());
        Column second = evaluator.column(node.right());
        boolean isEquality = holds.test(-1) == holds.test(1);
        if (isEquality && (isText(first, second) || isText(second, first))) {
            IntFunction<List<String>> left = spellings(first);
            IntFunction<List<String>> right = spellings(second);
            return row -> first.isMissing(row) || second.isMissing(row)
                    ? Double.NaN
                    : holds.test(Collections.disjoint(left.apply(row), right.apply(row)) ? 1 : 0) ? 1 : 0;
        }
        boolean byLevels = first.isOrdered() || second.isOrdered() || evaluator.memory.hasLevels(node);
        double[] left = byLevels
                ? positions(node.left(), first, first.isOrdered() ? first : second)
                : evaluator.numbers(node.left(), first);
        double[] right = byLevels ? positions(node.right(), second, second) : evaluator.numbers(node.right(), second);
        return row -> Double.isNaN(left[row]) || Double.isNaN(right[row])
                ? Double.NaN
                : holds.test(Double.compare(left[row] + 0.0, right[row] + 0.0)) ? 1 : 0;
    }

    /** The first ordered factor met gives the levels, which new rows need not declare again. */
    private double[] positions(Expression side, Column column, Column ordered) {
        List<String> levels = evaluator.memory.levels(node, ordered::levels);
        return Arrays.stream(Factors.codes(evaluator, side, column, levels))
                .mapToDouble(code -> code < 0 ? Double.NaN : code)
                .toArray();
    }

    /** A date beside a number of days is a number too. */
    private static boolean isText(Column column, Column other) {
        return !column.isNumeric() && !Logicals.isLogical(column) && !(other.isNumeric() && Dates.areIso(column));
    }

    /** A number equals text that spells it as the file does, or plainly. */
    private static IntFunction<List<String>> spellings(Column column) {
        double[] numbers = column.isNumeric() ? column.numbers() : new double[0];
        return row -> column.isNumeric() && Math.abs(numbers[row]) < Factors.LONGEST_EXACT
                ? List.of(String.valueOf(column.cell(row)), Names.number(numbers[row]))
                : List.of(String.valueOf(column.cell(row)));
    }
}
