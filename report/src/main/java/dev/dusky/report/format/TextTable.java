package dev.dusky.report.format;

import dev.dusky.data.Column;
import dev.dusky.report.content.ResultTable;
import dev.dusky.report.content.RoundedCells;
import dev.dusky.report.content.Wording;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/** Rows of cells in aligned columns: the leading ones to the left, the rest to the right. */
final class TextTable {
    private final int leftColumns;
    private final List<List<String>> rows = new ArrayList<>();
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
        text.add(columns.stream().map(Column::name).toList());
        RoundedCells.of(table, table.table().rowCount()).forEach(text::add);
        return text;
    }

    TextTable add(String... cells) {
        return add(List.of(cells));
    }

    TextTable add(List<String> cells) {
        rows.add(cells.stream().map(Wording::printable).toList());
        return this;
    }

    void print(PrintWriter out) {
        int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
        for (List<String> row : rows) {
            for (int j = 0; j < row.size(); j++) {
                widths[j] = Math.max(widths[j], row.get(j).length());
            }
        }
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int j = 0; j < row.size(); j++) {
                String padding = " ".repeat(widths[j] - row.get(j).length());
                line.append(widths[j] == 0 ? "" : "  ")
                        .append(
                                j < leftColumns || (endsInWords && j == widths.length - 1)
                                        ? row.get(j) + padding
                                        : padding + row.get(j));
            }
            out.println(line.toString().stripTrailing());
        }
    }
}
