package dev.dusky.cli.output;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.internal.text.Names;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Formats a table's cells for people: each numeric column to common decimal places. */
public final class RoundedCells {
    private RoundedCells() {}

    /** The header, then the rows. */
    public static List<List<String>> of(Table table) {
        List<IntFunction<String>> formats = table.columnNames().stream()
                .map(table::column)
                .map(RoundedCells::format)
                .toList();
        return Stream.concat(
                        Stream.of(table.columnNames()),
                        IntStream.range(0, table.rowCount())
                                .mapToObj(row -> formats.stream()
                                        .map(format -> format.apply(row))
                                        .toList()))
                .toList();
    }

    /** How many columns at the start hold text. */
    static int leadingText(Table table) {
        return (int) table.columnNames().stream()
                .takeWhile(name -> !table.column(name).isNumeric())
                .count();
    }

    /** The table without the columns that have nothing in them, which people need not see. */
    public static Table filled(Table table) {
        return Table.of(table.columnNames().stream()
                .map(table::column)
                .filter(column ->
                        column.size() == 0 || IntStream.range(0, column.size()).anyMatch(row -> !column.isMissing(row)))
                .toList());
    }

    static void print(PrintWriter out, Table table) {
        TextTable text = new TextTable(leadingText(table));
        Table shown = filled(table);
        List<List<String>> rows = of(shown);
        int last = shown.columnNames().size() - 1;
        // Words after the numbers, such as a note, read from the left.
        int width = last >= 0 && !shown.column(shown.columnNames().get(last)).isNumeric()
                ? rows.stream().mapToInt(row -> row.get(last).length()).max().orElse(0)
                : 0;
        rows.forEach(row -> text.add(IntStream.rangeClosed(0, last)
                .mapToObj(j -> row.get(j)
                        + " ".repeat(j == last ? Math.max(0, width - row.get(j).length()) : 0))
                .toList()));
        text.print(out);
    }

    private static IntFunction<String> format(Column column) {
        if (!column.isNumeric()) {
            return row ->
                    Objects.requireNonNullElse(column.cell(row), column.name().equals("note") ? "" : "-");
        }
        double[] values = column.numbers();
        DoubleFunction<String> format =
                Arrays.stream(values).allMatch(value -> value == Math.rint(value) || Double.isNaN(value))
                        ? Names::number
                        : Numbers.like(Arrays.stream(values));
        DoubleFunction<String> chosen = column.name().equals("p") ? Numbers::probability : format;
        return row -> Double.isNaN(values[row]) ? "-" : chosen.apply(values[row]);
    }
}
