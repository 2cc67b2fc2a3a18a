package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.internal.tables.PackedColumns;
import dev.dusky.internal.text.Decimals;
import dev.dusky.internal.text.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Times and places as numbers, and {@code numFactor()}, which writes them as the levels of a factor. */
final class Coordinates {
    private Coordinates() {}

    /** As in glmmTMB the levels are written (1,2), with the first coordinate varying fastest. */
    static Column numFactor(Arguments given) {
        List<double[]> axes = new ArrayList<>();
        for (Expression axis : given.rest) {
            Column column = given.evaluator.column(axis);
            requireFittedKind(given.evaluator.memory, axis, column);
            double[] values = given.evaluator.numbers(axis, column);
            DataChecks.requireFinite(Column.numeric(axis.text(), values), given.evaluator.table::rowNumber);
            axes.add(values);
        }
        Map<double[], String> labels = new TreeMap<>(Arrays::compare);
        String[] cells = new String[given.evaluator.table.rowCount()];
        for (int row = 0; row < cells.length; row++) {
            int at = row;
            double[] reversed = IntStream.range(0, axes.size())
                    .mapToDouble(axis -> axes.get(axes.size() - 1 - axis)[at])
                    .toArray();
            if (Arrays.stream(reversed).noneMatch(Double::isNaN)) {
                cells[row] = labels.computeIfAbsent(
                        reversed,
                        place -> axes.stream()
                                .map(axis -> Names.number(axis[at]))
                                .collect(Collectors.joining(",", "(", ")")));
            }
        }
        return PackedColumns.declared(
                Column.factor("", labels.values().stream().distinct().toList(), cells));
    }

    /**
     * Each row's coordinates; none where it is missing. A cell is a number, an ISO date, which counts days, or numbers
     * in
     * parentheses.
     *
     * @param dimensions how many each must have; zero for as many as the first
     */
    static double[][] of(Column column, int dimensions, IntUnaryOperator rowNumber) {
        DataChecks.requireFinite(column, rowNumber);
        double[] numbers = column.isNumeric() ? column.numbers() : new double[0];
        double[][] places = new double[column.size()][];
        int wanted = dimensions;
        for (int row = 0; row < places.length; row++) {
            if (column.isMissing(row)) {
                places[row] = new double[0];
                continue;
            }
            // Adding zero turns -0 into 0.
            places[row] = column.isNumeric()
                    ? new double[] {numbers[row] + 0.0}
                    : parse(Objects.requireNonNull(column.cell(row)));
            wanted = wanted == 0 ? places[row].length : wanted;
            boolean isPlace = Arrays.stream(places[row]).allMatch(Double::isFinite);
            if (!isPlace || places[row].length != wanted) {
                throw new InputException(
                        Code.DATA,
                        "'" + column.name() + "' is '" + column.cell(row) + "' in row " + rowNumber.applyAsInt(row)
                                + (isPlace
                                        ? ", but the other places have " + wanted + " coordinate"
                                                + (wanted == 1 ? "." : "s.")
                                        : ", which is no time or place. Give numbers, dates, numFactor(x, y), or"
                                                + " levels written like (1,2)."));
            }
        }
        return places;
    }

    /**
     * Learns whether a variable holds dates, and refuses other rows in which it holds numbers instead, or the reverse.
     */
    static void requireFittedKind(Memory memory, Expression variable, Column column) {
        if (IntStream.range(0, column.size()).allMatch(column::isMissing)) {
            return;
        }
        boolean isDated = Dates.areIso(column);
        boolean wasDated =
                memory.constants("dates in " + variable.text(), () -> new double[isDated ? 1 : 0]).length > 0;
        if (isDated != wasDated) {
            throw new InputException(
                    Code.DATA,
                    "'" + Formula.label(variable) + "' held " + (wasDated ? "dates" : "numbers")
                            + " in the fit, but here it "
                            + (wasDated
                                    ? "does not. Write them as in 2020-01-31."
                                    : "holds dates. Give numbers on the fitted scale."));
        }
    }

    private static double[] parse(String label) {
        String text = label.strip();
        if (text.startsWith("(") && text.endsWith(")")) {
            return Arrays.stream(text.substring(1, text.length() - 1).split(",", -1))
                    .mapToDouble(part -> Decimals.parse(part.strip()) + 0.0)
                    .toArray();
        }
        double number = Decimals.parse(text);
        return new double[] {Double.isNaN(number) ? Dates.iso(text) : number + 0.0};
    }
}
