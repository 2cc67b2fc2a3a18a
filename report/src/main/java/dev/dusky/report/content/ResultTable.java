package dev.dusky.report.content;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.internal.tables.StoredColumn;
import dev.dusky.internal.tables.StoredTables;
import dev.dusky.internal.text.Names;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A table, with what its maker knows of it. A column's name alone says nothing, because the user may have chosen it.
 *
 * @param pValues the column that holds them, if one does
 * @param keys the columns that only programs need, since others say the same
 */
public record ResultTable(Table table, Optional<Column> pValues, Set<String> keys) {
    public static ResultTable plain(Table table) {
        return new ResultTable(table, Optional.empty(), Set.of());
    }

    /** A table that inference made, whose columns are named as its API says. */
    public static ResultTable ofTests(Table tests) {
        return new ResultTable(tests, Optional.of(tests.column("p")), Set.of());
    }

    /** A file's columns among them are as they came, under names that differ. */
    public List<Column> columns() {
        return columns(StoredColumn::shown);
    }

    private List<Column> columns(Function<StoredColumn, Column> showing) {
        Set<String> taken = new HashSet<>();
        List<Column> columns = new ArrayList<>();
        for (StoredColumn stored : StoredTables.columns(table)) {
            String name = Names.unused(stored.title(), taken);
            taken.add(name);
            columns.add(
                    name.equals(stored.title())
                            ? showing.apply(stored)
                            : showing.apply(stored).named(name));
        }
        return columns;
    }

    /** Without those that have nothing in them, which people need not see. */
    public List<Column> filledColumns() {
        // Rounding would change a file's identifiers.
        return columns(stored -> stored.isFromFile() ? stored.asText() : stored.typed()).stream()
                .filter(column -> !keys.contains(column.name()))
                .filter(column ->
                        column.size() == 0 || IntStream.range(0, column.size()).anyMatch(row -> !column.isMissing(row)))
                .toList();
    }

    /** Those of {@link #filledColumns}: Dusky's own in words, and a file's as they came. */
    public List<String> headers() {
        Set<String> users = StoredTables.columns(table).stream()
                .filter(StoredColumn::isFromFile)
                .map(StoredColumn::title)
                .collect(Collectors.toSet());
        return filledColumns().stream()
                .map(column -> users.contains(column.name()) ? column.name() : Headers.inWords(column.name()))
                .toList();
    }

    public boolean holdsPValues(Column column) {
        return pValues.equals(Optional.of(column));
    }

    public ResultTable withKeys(Set<String> columns) {
        return new ResultTable(table, pValues, columns);
    }

    public ResultTable withoutPValues() {
        return plain(Table.of(
                columns().stream().filter(column -> !holdsPValues(column)).toList()));
    }
}
