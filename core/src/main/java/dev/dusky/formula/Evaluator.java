package dev.dusky.formula;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.internal.resources.Room;
import dev.dusky.internal.text.Names;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates a formula's variables on a table. A variable is one column, or several for {@code poly()}; their names are
 * the names of the coefficients. A comparison gives a factor with levels FALSE and TRUE, which counts as 0 and 1.
 */
final class Evaluator {
    private static final List<String> LOGICAL = List.of("FALSE", "TRUE");
    private static final Map<String, Double> CONSTANTS =
            Map.of("TRUE", 1.0, "T", 1.0, "FALSE", 0.0, "F", 0.0, "pi", Math.PI);
    private static final Map<String, DoubleBinaryOperator> ARITHMETIC = Map.of(
            "+",
            Double::sum,
            "-",
            (a, b) -> a - b,
            "*",
            (a, b) -> a * b,
            "/",
            (a, b) -> a / b,
            "^",
            Math::pow,
            "%%",
            (a, b) -> a - b * Math.floor(a / b),
            "%/%",
            (a, b) -> Math.floor(a / b));
    private static final Map<String, Relation> RELATIONS = Map.of(
            "==",
            (a, b) -> a == b,
            "!=",
            (a, b) -> a != b,
            "<",
            (a, b) -> a < b,
            ">",
            (a, b) -> a > b,
            "<=",
            (a, b) -> a <= b,
            ">=",
            (a, b) -> a >= b,
            "&",
            (a, b) -> a != 0 && b != 0,
            "|",
            (a, b) -> a != 0 || b != 0);

    final Source source;
    final Table table;
    private final Map<String, double[]> learned;

    private interface Relation {
        boolean holds(double left, double right);
    }

    /** The map holds what transformations learned from earlier data, by call; what is absent is learned and added. */
    Evaluator(Source source, Table table, Map<String, double[]> learned) {
        this.source = source;
        this.table = table;
        this.learned = learned;
    }

    /** An evaluator of some of the rows, which learns into the same map. */
    Evaluator on(int[] rows) {
        return new Evaluator(source, table.select(rows), learned);
    }

    List<Column> variable(Expression node) {
        requireRoom(1);
        if (node instanceof Expression.Call call) {
            return new Functions(this, call).evaluate();
        }
        if (node instanceof Expression.Name name) {
            return List.of(named(name).named(node.text()));
        }
        return List.of(column(node));
    }

    Column column(Expression node) {
        if (node instanceof Expression.Parenthesised group) {
            return column(group.inner());
        }
        if (node instanceof Expression.Constant constant) {
            return constant(node, constant.value());
        }
        if (node instanceof Expression.Name name) {
            Double constant = table.columnNames().contains(name.name()) ? null : CONSTANTS.get(name.name());
            return constant == null ? named(name) : constant(node, constant);
        }
        if (node instanceof Expression.Quoted quoted) {
            return Column.text(
                    node.text(),
                    Collections.nCopies(table.rowCount(), quoted.value()).toArray(String[]::new));
        }
        if (node instanceof Expression.Unary unary) {
            return unary(unary);
        }
        if (node instanceof Expression.Binary binary) {
            return binary(binary);
        }
        List<Column> columns = variable(node);
        if (columns.size() != 1) {
            throw source.error(node.position(), "This gives several columns where one is needed.");
        }
        return columns.get(0);
    }

    double[] numbers(Expression node) {
        return numbers(node, column(node));
    }

    /** The values of a node that is already evaluated; to evaluate it again would double the work at each level. */
    double[] numbers(Expression node, Column column) {
        if (column.isNumeric()) {
            return column.numbers();
        }
        if (LOGICAL.containsAll(column.levels())) {
            return Arrays.stream(column.codes())
                    .mapToDouble(code -> code < 0
                            ? Double.NaN
                            : LOGICAL.indexOf(column.levels().get(code)))
                    .toArray();
        }
        throw source.error(node.position(), DataChecks.notNumeric(column, table::rowNumber));
    }

    /** Applies a function to each row. A NaN that it makes is an error: R would drop the row without naming it. */
    Column map(Expression node, double[] left, double[] right, DoubleBinaryOperator function) {
        double[] values = new double[left.length];
        for (int row = 0; row < values.length; row++) {
            boolean missing = Double.isNaN(left[row]) || Double.isNaN(right[row]);
            values[row] = missing ? Double.NaN : function.applyAsDouble(left[row], right[row]);
            if (!missing && Double.isNaN(values[row])) {
                throw source.error(
                        node.position(),
                        node.text() + " is undefined in row " + table.rowNumber(row) + ", where it is applied to "
                                + Names.number(left[row]) + ".");
            }
        }
        return Column.numeric(node.text(), values);
    }

    /** Checks that so many more columns fit in the heap, with the copies made on the way. */
    void requireRoom(int columns) {
        Room.require(
                (2.0 * columns + 2) * Double.BYTES * table.rowCount(),
                "Evaluating the formula on " + table.rowCount() + " rows");
    }

    double[] learn(Expression.Call call, int count, Supplier<double[]> fromThisTable) {
        double[] constants = learned.computeIfAbsent(call.text(), key -> fromThisTable.get());
        if (constants.length != count) {
            throw LearnedRecipe.mismatch("constants of " + call.text());
        }
        return constants;
    }

    private Column named(Expression.Name node) {
        if (!table.columnNames().contains(node.name())) {
            throw source.error(
                    node.position(),
                    node.name().equals(".")
                            ? "Name each column: '.' for all other columns is not supported."
                            : Names.unknown("column", node.name(), table.columnNames()));
        }
        return table.column(node.name());
    }

    private Column constant(Expression node, double value) {
        double[] values = new double[table.rowCount()];
        Arrays.fill(values, value);
        return Column.numeric(node.text(), values);
    }

    private Column unary(Expression.Unary node) {
        if (node.operator().equals("~")) {
            throw source.error(node.position(), "A formula has only one '~'.");
        }
        double[] values = numbers(node.operand());
        if (node.operator().equals("!")) {
            return logical(node, row -> Double.isNaN(values[row]), row -> values[row] == 0);
        }
        double sign = node.operator().equals("-") ? -1 : 1;
        return map(node, values, values, (value, same) -> sign * value);
    }

    private Column binary(Expression.Binary node) {
        String operator = node.operator();
        DoubleBinaryOperator arithmetic = ARITHMETIC.get(operator);
        if (arithmetic != null) {
            return map(node, numbers(node.left()), numbers(node.right()), arithmetic);
        }
        if (operator.equals("%in%")) {
            Column values = column(node.left());
            Set<String> wanted = Set.copyOf(Functions.literals(node.right(), source));
            return logical(node, values::isMissing, row -> wanted.contains(values.cell(row)));
        }
        Relation relation = RELATIONS.get(operator);
        if (relation == null) {
            throw source.error(node.position(), "'" + operator + "' has no meaning inside a function.");
        }
        Column first = column(node.left());
        Column second = column(node.right());
        if ((operator.equals("==") || operator.equals("!=")) && (isText(first) || isText(second))) {
            return logical(
                    node,
                    row -> first.isMissing(row) || second.isMissing(row),
                    row -> Objects.equals(first.cell(row), second.cell(row)) == operator.equals("=="));
        }
        double[] left = numbers(node.left(), first);
        double[] right = numbers(node.right(), second);
        return logical(
                node,
                row -> Double.isNaN(left[row]) || Double.isNaN(right[row]),
                row -> relation.holds(left[row], right[row]));
    }

    private static boolean isText(Column column) {
        return !column.isNumeric() && !LOGICAL.containsAll(column.levels());
    }

    private Column logical(Expression node, IntPredicate missing, IntPredicate holds) {
        @Nullable String[] cells = new String[table.rowCount()];
        for (int row = 0; row < cells.length; row++) {
            cells[row] = missing.test(row) ? null : LOGICAL.get(holds.test(row) ? 1 : 0);
        }
        return Column.factor(node.text(), LOGICAL, cells);
    }
}
