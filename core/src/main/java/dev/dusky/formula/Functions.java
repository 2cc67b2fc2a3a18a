package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.text.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Evaluates one call of a function that a formula may use, with R's argument names. */
final class Functions {
    private static final Map<String, DoubleUnaryOperator> ELEMENTWISE = Map.of(
            "exp",
            Math::exp,
            "sqrt",
            Math::sqrt,
            "log2",
            x -> Math.log(x) / Math.log(2),
            "log10",
            Math::log10,
            "log1p",
            Math::log1p,
            "abs",
            Math::abs,
            "sin",
            Math::sin,
            "cos",
            Math::cos);
    static final Set<String> NAMES = Stream.concat(
                    ELEMENTWISE.keySet().stream(),
                    Stream.of("I", "log", "factor", "as.factor", "as.numeric", "relevel", "scale", "poly"))
            .collect(Collectors.toCollection(TreeSet::new));

    private final Evaluator evaluator;
    private final Expression.Call call;
    private final Map<String, Expression> arguments = new HashMap<>();

    Functions(Evaluator evaluator, Expression.Call call) {
        this.evaluator = evaluator;
        this.call = call;
    }

    /** The values of {@code c("a", "b")}, {@code 1:3} or a single literal, as levels are labelled. */
    static List<String> literals(Expression node, Source source) {
        if (node instanceof Expression.Call list && list.function().equals("c")) {
            List<String> values = new ArrayList<>();
            for (Expression part : list.parts()) {
                values.addAll(literals(part, source));
                FormulaLimits.require(values.size(), FormulaLimits.LISTED_VALUES, "values", source, node.position());
            }
            if (values.isEmpty()) {
                throw source.error(node.position(), "c() needs at least one value.");
            }
            return values;
        }
        if (node instanceof Expression.Binary range && range.operator().equals(":")) {
            int from = (int) number(range.left(), source);
            int to = (int) number(range.right(), source);
            FormulaLimits.require(
                    Math.abs((double) to - from) + 1, FormulaLimits.LISTED_VALUES, "values", source, node.position());
            return IntStream.rangeClosed(0, Math.abs(to - from))
                    .mapToObj(i -> Integer.toString(from + (to < from ? -i : i)))
                    .toList();
        }
        return List.of(node instanceof Expression.Quoted quoted ? quoted.value() : Names.number(number(node, source)));
    }

    List<Column> evaluate() {
        if (call.function().equals("poly")) {
            return polynomial();
        }
        Column column = switch (call.function()) {
            case "I" -> evaluator.column(bind("x"));
            case "log" -> logarithm();
            case "factor", "as.factor" -> factor();
            case "as.numeric" -> Column.numeric(call.text(), asNumbers(bind("x")));
            case "relevel" -> relevel();
            case "scale" -> scale();
            default -> elementwise();
        };
        return List.of(column.named(call.text()));
    }

    private Column elementwise() {
        DoubleUnaryOperator function = ELEMENTWISE.get(call.function());
        if (function == null) {
            throw error(call, Names.unknown("function", call.function(), NAMES));
        }
        double[] values = evaluator.numbers(bind("x"));
        return evaluator.map(call, values, values, (value, same) -> function.applyAsDouble(value));
    }

    private Column logarithm() {
        double[] values = evaluator.numbers(bind("x", "base"));
        Expression base = arguments.get("base");
        double divisor = base == null ? 1 : Math.log(number(base, evaluator.source));
        return evaluator.map(call, values, values, (value, same) -> Math.log(value) / divisor);
    }

    /** R turns a factor into its levels' positions; only a factor whose order the user chose is allowed to. */
    private double[] asNumbers(Expression argument) {
        Column column = evaluator.column(argument);
        if (!column.hasMeaningfulOrder() || column.levels().equals(List.of("FALSE", "TRUE"))) {
            return evaluator.numbers(argument, column);
        }
        return Arrays.stream(column.codes())
                .mapToDouble(code -> code < 0 ? Double.NaN : code + 1)
                .toArray();
    }

    private Column factor() {
        Column column = evaluator.column(bind("x", "levels", "ordered"));
        // R labels a number by its value, so that 1.0 and 1 are one level; but 16 digits do not survive as a value.
        Column factor = (column.isNumeric()
                                && Arrays.stream(column.numbers()).noneMatch(value -> Math.abs(value) >= 1e15)
                        ? Column.numeric(column.name(), column.numbers())
                        : column)
                .asFactor();
        Expression levels = arguments.get("levels");
        return levels == null ? factor : withLevels(factor, literals(levels, evaluator.source), levels);
    }

    private Column relevel() {
        Expression argument = bind("x", "ref");
        Column factor = evaluator.column(argument);
        Expression reference = required("ref");
        if (factor.isNumeric()) {
            throw error(argument, "relevel() needs a factor: write relevel(factor(" + argument.text() + "), ...).");
        }
        List<String> levels = new ArrayList<>(factor.levels());
        // As in R, a number is the position of a level.
        String baseline = reference instanceof Expression.Constant position
                        && position.value() >= 1
                        && position.value() <= levels.size()
                ? levels.get((int) position.value() - 1)
                : literals(reference, evaluator.source).get(0);
        // What is learned is only that the baseline was once seen: later data need not hold it.
        evaluator.learn(call, 0, () -> {
            if (!levels.contains(baseline)) {
                throw error(reference, Names.unknown("level", baseline, levels));
            }
            return new double[0];
        });
        levels.remove(baseline);
        levels.add(0, baseline);
        return withLevels(factor, levels, reference);
    }

    private Column withLevels(Column factor, List<String> levels, Expression given) {
        Set<String> allowed = Set.copyOf(levels);
        @Nullable String[] cells = new String[factor.size()];
        for (int row = 0; row < cells.length; row++) {
            cells[row] = factor.cell(row);
            if (cells[row] != null && !allowed.contains(cells[row])) {
                throw error(
                        given,
                        "'" + factor.name() + "' is '" + cells[row] + "' in row " + evaluator.table.rowNumber(row)
                                + ", which is not among these levels.");
            }
        }
        return Column.factor(call.text(), levels, cells);
    }

    private Column scale() {
        double[] values = evaluator.numbers(bind("x", "center", "scale"));
        double[] learned = evaluator.learn(call, 2, () -> {
            double[] present = present(values);
            double centre = setting("center", Vectors.mean(present), 0);
            double spread = setting(
                    "scale",
                    Math.sqrt(Arrays.stream(present)
                                    .map(value -> (value - centre) * (value - centre))
                                    .sum()
                            / (present.length - 1)),
                    1);
            if (!(spread > 0)) {
                throw error(call, "This cannot be scaled, because it does not vary.");
            }
            return new double[] {centre, spread};
        });
        return evaluator.map(call, values, values, (value, same) -> (value - learned[0]) / learned[1]);
    }

    private List<Column> polynomial() {
        double[] values = evaluator.numbers(bind("x", "degree", "raw"));
        Expression given = arguments.get("degree");
        double degree = given == null ? 1 : number(given, evaluator.source);
        if (degree < 1 || degree != Math.rint(degree)) {
            throw error(call, "The degree must be a positive whole number.");
        }
        FormulaLimits.require(degree, FormulaLimits.DEGREE, "powers", evaluator.source, call.position());
        evaluator.requireRoom((int) degree);
        double[][] columns;
        if (arguments.containsKey("raw") && setting("raw", 1, 0) != 0) {
            columns = Polynomials.powers(values, (int) degree);
        } else {
            columns = Polynomials.orthogonal(values, evaluator.learn(call, 2 * (int) degree + 1, () -> {
                double[] present = present(values);
                if (Arrays.stream(present).distinct().limit((long) degree + 1).count() <= degree) {
                    throw error(call, "The degree must be less than the number of distinct values.");
                }
                return Polynomials.recurrence(present, (int) degree);
            }));
        }
        return IntStream.range(0, columns.length)
                .mapToObj(j -> Column.numeric(call.text() + (degree == 1 ? "" : j + 1), columns[j]))
                .toList();
    }

    private double[] present(double[] values) {
        for (int row = 0; row < values.length; row++) {
            if (Double.isInfinite(values[row])) {
                throw error(
                        call, "This is applied to an infinite value in row " + evaluator.table.rowNumber(row) + ".");
            }
        }
        return Arrays.stream(values).filter(value -> !Double.isNaN(value)).toArray();
    }

    /** An argument that is TRUE (the default), FALSE or a number. */
    private double setting(String name, double ifTrue, double ifFalse) {
        Expression given = arguments.get(name);
        if (given == null || Set.of("TRUE", "T").contains(given.text())) {
            return ifTrue;
        }
        return Set.of("FALSE", "F").contains(given.text()) ? ifFalse : number(given, evaluator.source);
    }

    /** Matches the arguments to parameters, by name and then by position, and returns the first. */
    private Expression bind(String... parameters) {
        List<String> open = new ArrayList<>(List.of(parameters));
        for (Expression.Argument argument : call.arguments()) {
            if (!argument.name().isEmpty()) {
                if (!open.remove(argument.name())) {
                    throw error(argument.value(), Names.unknown("argument", argument.name(), open));
                }
                arguments.put(argument.name(), argument.value());
            }
        }
        for (Expression.Argument argument : call.arguments()) {
            if (argument.name().isEmpty()) {
                if (open.isEmpty()) {
                    throw error(
                            argument.value(),
                            call.function() + "() takes only: " + String.join(", ", parameters) + ".");
                }
                arguments.put(open.remove(0), argument.value());
            }
        }
        return required(parameters[0]);
    }

    private Expression required(String parameter) {
        Expression argument = arguments.get(parameter);
        if (argument == null) {
            throw error(call, call.function() + "() needs its argument '" + parameter + "'.");
        }
        return argument;
    }

    private static double number(Expression node, Source source) {
        if (node instanceof Expression.Unary unary && unary.operator().equals("-")) {
            return -number(unary.operand(), source);
        }
        if (node instanceof Expression.Constant constant) {
            return constant.value();
        }
        throw source.error(node.position(), "A number, or a level in quotes, is needed here.");
    }

    private InputException error(Expression node, String message) {
        return evaluator.source.error(node.position(), message);
    }
}
