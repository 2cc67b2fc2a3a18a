package dev.dusky.data;

import dev.dusky.internal.tables.StoredColumn;
import dev.dusky.internal.text.Names;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Shows the top left corner of a table, small enough for a console or a log. */
final class TableText {
    private static final int MOST_ROWS = 20;
    private static final int MOST_COLUMNS = 12;
    private static final int WIDEST_CELL = 40;
    private static final MathContext DIGITS = new MathContext(6);

    private TableText() {}

    static String of(List<StoredColumn> columns, int rowCount) {
        if (columns.isEmpty()) {
            return "(no columns)";
        }
        int rows = Math.min(rowCount, MOST_ROWS);
        List<List<String>> shown = columns.stream()
                .limit(MOST_COLUMNS)
                .map(column -> aligned(
                        column.select(IntStream.range(0, rows).toArray()).shown()))
                .toList();
        String grid = IntStream.rangeClosed(0, rows)
                .mapToObj(line -> shown.stream()
                        .map(cells -> cells.get(line))
                        .collect(Collectors.joining("  "))
                        .stripTrailing())
                .collect(Collectors.joining("\n"));
        return grid
                + (rows < rowCount ? "\n(the first " + rows + " of " + rowCount + " rows)" : "")
                + (shown.size() < columns.size()
                        ? "\n(the first " + shown.size() + " of " + columns.size() + " columns)"
                        : "");
    }

    /** The name and then the cells, all of one width: numbers to the right, and words to the left. */
    private static List<String> aligned(Column column) {
        List<String> cells = Stream.concat(
                        Stream.of(column.name()),
                        IntStream.range(0, column.size()).mapToObj(row -> cell(column, row)))
                .map(TableText::shortened)
                .toList();
        int width = cells.stream().mapToInt(String::length).max().orElse(0);
        return cells.stream()
                .map(cell -> {
                    String padding = " ".repeat(width - cell.length());
                    return column.isNumeric() ? padding + cell : cell + padding;
                })
                .toList();
    }

    /** A whole number may be an identifier, and keeps its spelling. */
    private static String cell(Column column, int row) {
        String cell = column.cell(row);
        if (cell == null) {
            return "NA";
        }
        double value = column.isNumeric() ? column.numbers()[row] : 0;
        return value == Math.rint(value)
                ? cell
                : Names.number(new BigDecimal(value).round(DIGITS).doubleValue());
    }

    private static String shortened(String text) {
        String line = text.replaceAll("\\p{Cntrl}", " ");
        return line.codePointCount(0, line.length()) <= WIDEST_CELL
                ? line
                : line.substring(0, line.offsetByCodePoints(0, WIDEST_CELL - 3)) + "...";
    }
}
