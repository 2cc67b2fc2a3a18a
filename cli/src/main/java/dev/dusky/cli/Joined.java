package dev.dusky.cli;

import dev.dusky.data.Table;
import dev.dusky.internal.tables.StoredColumn;
import dev.dusky.internal.tables.StoredTables;
import dev.dusky.internal.text.Names;
import dev.dusky.report.Format;
import java.util.List;
import java.util.stream.Stream;

/** Adds results to the user's own rows. */
final class Joined {
    private Joined() {}

    /** The input's columns, then the results'. An input column that a result would hide is kept under a longer name. */
    static Table beside(Table input, Table results) {
        List<String> names = input.columnNames();
        return StoredTables.of(Stream.concat(
                        StoredTables.columns(input).stream()
                                .map(column -> column.titled(
                                        Names.besideResults(column.title(), names, results.columnNames()))),
                        StoredTables.columns(results).stream())
                .toList());
    }

    /** For any format but CSV, which has no types: the model's own numbers as it read them, and not as text. */
    static Table withNumbers(Table input, List<String> used, Format format) {
        return format == Format.CSV
                ? input
                : StoredTables.with(
                        input,
                        StoredTables.columns(input).stream()
                                .map(column -> used.contains(column.title())
                                                && column.typed().isNumeric()
                                        ? StoredColumn.of(column.typed())
                                        : column)
                                .toList());
    }
}
