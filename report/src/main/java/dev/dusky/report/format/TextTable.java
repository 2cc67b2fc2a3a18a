package dev.dusky.report.format;

import dev.dusky.data.Column;
import dev.dusky.report.content.ResultTable;
import dev.dusky.report.content.RoundedCells;
import dev.dusky.report.content.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Rows of cells in aligned columns: the leading ones to the left, the rest to the right. */
final class TextTable {
    private final int leftColumns;
    private final List<List<String>> rows = new ArrayList<>();
    private List<String> optionalHeader = List.of();
    private boolean endsInWords;

    TextTable(int leftColumns) {
        this.leftColumns = leftColumns;
    }

    /** A table of results, with its header. */
    static TextTable of(ResultTable table) {
        List<Column> columns = table.filledColumns();
        TextTable text = new TextTable(
                (int) columns.stream().takeWhile(column -> !column.isNumeric()).count());
        // Words after the numbers, such as a note, read from the left.
        text.endsInWords =
                !columns.isEmpty() && !columns.get(columns.size() - 1).isNumeric();
        text.add(table.headers());
        RoundedCells.of(table, table.table().rowCount()).forEach(text::add);
        return text;
    }

    /** For a table whose first row is no header: one for the layouts that cannot do without. */
    TextTable headedIfNeeded(String... header) {
        optionalHeader = List.of(header);
        return this;
    }

    TextTable add(String... cells) {
        return add(List.of(cells));
    }

    TextTable add(List<String> cells) {
        rows.add(cells.stream().map(Wording::printable).toList());
        return this;
    }

    /** The rows, with each cell escaped and padded to its column's width. Empty columns are left out. */
    List<List<String>> aligned(UnaryOperator<String> escape, boolean needsHeader) {
        List<List<String>> escaped = rows(needsHeader).stream()
                .map(row -> row.stream().map(escape).toList())
                .toList();
        int[] widths = widths(escaped);
        return escaped.stream()
                .map(row -> filled(widths)
                        .mapToObj(j -> {
                            String cell = j < row.size() ? row.get(j) : "";
                            String padding = " ".repeat(widths[j] - cell.length());
                            return readsFromLeft(j, widths.length) ? cell + padding : padding + cell;
                        })
                        .toList())
                .toList();
    }

    /** For each column of {@link #aligned}. */
    List<Boolean> readsFromLeft(boolean needsHeader) {
        int[] widths = widths(rows(needsHeader));
        return filled(widths).mapToObj(j -> readsFromLeft(j, widths.length)).toList();
    }

    private boolean readsFromLeft(int column, int count) {
        return column < leftColumns || (endsInWords && column == count - 1);
    }

    private List<List<String>> rows(boolean needsHeader) {
        return needsHeader && !optionalHeader.isEmpty()
                ? Stream.concat(Stream.of(optionalHeader), rows.stream()).toList()
                : rows;
    }

    private static IntStream filled(int[] widths) {
        return IntStream.range(0, widths.length).filter(j -> widths[j] > 0);
    }

    private static int[] widths(List<List<String>> rows) {
        int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
        for (List<String> row : rows) {
            for (int j = 0; j < row.size(); j++) {
                widths[j] = Math.max(widths[j], row.get(j).length());
            }
        }
        return widths;
    }
}
