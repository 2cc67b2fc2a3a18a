package dev.dusky.report.content;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A table, with what its maker knows of it. A column's name alone says nothing, because the user may have chosen it.
 *
 * @param pValues the column that holds them, if one does
 */
public record ResultTable(Table table, Optional<Column> pValues) {
    public static ResultTable plain(Table table) {
        return new ResultTable(table, Optional.empty());
    }

    /** A table that inference made, whose columns are named as its API says. */
    public static ResultTable ofTests(Table tests) {
        return new ResultTable(tests, Optional.of(tests.column("p")));
    }

    public List<Column> columns() {
        return table.columnNames().stream().map(table::column).toList();
    }

    /** Without those that have nothing in them, which people need not see. */
    public List<Column> filledColumns() {
        return columns().stream()
                .filter(column ->
                        column.size() == 0 || IntStream.range(0, column.size()).anyMatch(row -> !column.isMissing(row)))
                .toList();
    }

    public boolean holdsPValues(Column column) {
        return pValues.equals(Optional.of(column));
    }

    public ResultTable withoutPValues() {
        return plain(Table.of(
                columns().stream().filter(column -> !holdsPValues(column)).toList()));
    }
}
