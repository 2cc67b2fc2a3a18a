package dev.dusky.report.content;

import dev.dusky.data.Column;
import dev.dusky.internal.text.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Formats a table's cells for people: each numeric column to common decimal places. */
public final class RoundedCells {
    private RoundedCells() {}

    /** The first rows of the table's {@link ResultTable#filledColumns}. */
    public static List<List<String>> of(ResultTable table, int rows) {
        List<Column> columns = table.filledColumns();
        List<IntFunction<String>> formats = new ArrayList<>();
        for (Column column : columns) {
            // Words after the numbers are remarks, and most rows need none.
            boolean remarks =
                    formats.size() == columns.size() - 1 && columns.stream().anyMatch(Column::isNumeric);
            formats.add(
                    column.isNumeric()
                            ? numbers(Arrays.copyOf(column.numbers(), rows), table.holdsPValues(column))
                            : row -> Objects.requireNonNullElse(column.cell(row), remarks ? "" : "-"));
        }
        return IntStream.range(0, rows)
                .mapToObj(
                        row -> formats.stream().map(format -> format.apply(row)).toList())
                .toList();
    }

    private static IntFunction<String> numbers(double[] values, boolean arePValues) {
        DoubleFunction<String> format =
                Arrays.stream(values).allMatch(value -> value == Math.rint(value) || Double.isNaN(value))
                        ? Names::number
                        : Numbers.like(Arrays.stream(values));
        DoubleFunction<String> chosen = arePValues ? Numbers::probability : format;
        return row -> Double.isNaN(values[row]) ? "-" : chosen.apply(values[row]);
    }
}
