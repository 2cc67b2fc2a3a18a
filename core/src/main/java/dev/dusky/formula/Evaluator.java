package dev.dusky.formula;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.internal.resources.Room;
import dev.dusky.internal.text.Names;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntPredicate;

/**
 * Evaluates a formula's variables on a table. A variable is one column, or several for a basis such as {@code poly()};
 * their names are the names of the coefficients.
 */
final class Evaluator {
    private static final Map<String, Double> CONSTANTS =
            Map.of("pi", Math.PI, "Inf", Double.POSITIVE_INFINITY, "NA", Double.NaN);
    private static final Map<String, Boolean> TRUTHS = Map.of("TRUE", true, "T", true, "FALSE", false, "F", false);

    static final Map<String, DoubleBinaryOperator> ARITHMETIC = Map.of(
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

    final Source source;
    final Table table;
    final Memory memory;
    /** The days in each of the table's columns that was read as dates. */
    final Map<String, double[]> dates;
    /** The rows in which a value is used, and so must be defined. */
    private final IntPredicate isNeeded;

    Evaluator(Source source, Table table, Memory memory) {
        this(source, table, memory, new HashMap<>(), row -> true);
    }

    private Evaluator(Source source, Table table, Memory memory, Map<String, double[]> dates, IntPredicate isNeeded) {
        this.source = source;
        this.table = table;
        this.memory = memory;
        this.dates = dates;
        this.isNeeded = isNeeded;
    }

    /** The value of a name such as pi or TRUE, unless a column has it. */
    Optional<Double> constant(Expression.Name name) {
        return table.columnNames().contains(name.name())
                ? Optional.empty()
                : Optional.ofNullable(CONSTANTS.get(name.name()))
                        .or(() -> Optional.ofNullable(TRUTHS.get(name.name())).map(truth -> truth ? 1.0 : 0.0));
    }

    /** An evaluator of some of the rows, with the same memory. */
    Evaluator on(int[] rows) {
        return new Evaluator(source, table.select(rows), memory);
    }

    /** An evaluator of all the rows, whose values are used only in some. */
    Evaluator neededIn(IntPredicate rows) {
        return new Evaluator(source, table, memory, dates, isNeeded.and(rows));
    }

    List<Column> variable(Expression node) {
        requireRoom(1);
        if (node instanceof Expression.Call call) {
            return Functions.evaluate(this, call);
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
            return repeated(node, constant.value());
        }
        if (node instanceof Expression.Name name) {
            return constant(name)
                    .map(value -> TRUTHS.containsKey(name.name())
                            ? Logicals.of(name.name(), table.rowCount(), row -> value)
                            : repeated(node, value))
                    .orElseGet(() -> named(name));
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
            DoubleBinaryOperator arithmetic = ARITHMETIC.get(binary.operator());
            return arithmetic == null
                    ? Comparisons.evaluate(this, binary)
                    : map(node, numbers(binary.left()), numbers(binary.right()), arithmetic);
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
        if (Logicals.isLogical(column)) {
            return Logicals.numbers(column);
        }
        if (Dates.areIso(column)) {
            return asDays(node, Dates.days(column, Dates::iso));
        }
        throw source.error(node.position(), DataChecks.notNumeric(column, table::rowNumber));
    }

    /** Notes that a node holds these dates. */
    double[] asDays(Expression node, double[] days) {
        if (node instanceof Expression.Name name) {
            dates.put(name.name(), days.clone());
        }
        return days;
    }

    /** Applies a function to each row. A NaN that it makes is an error: R would drop the row without naming it. */
    Column map(Expression node, double[] left, double[] right, DoubleBinaryOperator function) {
        double[] values = new double[left.length];
        for (int row = 0; row < values.length; row++) {
            boolean missing = Double.isNaN(left[row]) || Double.isNaN(right[row]);
            values[row] = missing ? Double.NaN : function.applyAsDouble(left[row], right[row]);
            if (!missing && Double.isNaN(values[row]) && isNeeded.test(row)) {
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

    Column repeated(Expression node, double value) {
        double[] values = new double[table.rowCount()];
        Arrays.fill(values, value);
        return Column.numeric(node.text(), values);
    }

    private Column named(Expression.Name node) {
        if (!table.columnNames().contains(node.name())) {
            throw source.error(
                    node.position(),
                    node.name().equals(".")
                            ? "A '.' for all other columns can stand only among the terms, outside any function."
                            : Names.unknown("column", node.name(), table.columnNames()));
        }
        return table.column(node.name());
    }

    private Column unary(Expression.Unary node) {
        if (node.operator().equals("~")) {
            throw source.error(node.position(), "A formula has only one '~'.");
        }
        double[] values = numbers(node.operand());
        if (node.operator().equals("!")) {
            return Logicals.of(node.text(), values.length, row -> 1 - Math.abs(Math.signum(values[row])));
        }
        double sign = node.operator().equals("-") ? -1 : 1;
        return map(node, values, values, (value, same) -> sign * value);
    }
}
