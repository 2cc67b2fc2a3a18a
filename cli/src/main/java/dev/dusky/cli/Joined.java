package dev.dusky.cli;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.internal.text.Names;
import java.util.ArrayList;
import java.util.List;

/** Adds results to the user's own rows. */
final class Joined {
    private Joined() {}

    /** The input's columns, then the results'. An input column that a result would hide is kept under a longer name. */
    static Table beside(Table input, Table results) {
        List<Column> columns = new ArrayList<>();
        for (String name : input.columnNames()) {
            columns.add(
                    input.column(name).named(Names.besideResults(name, input.columnNames(), results.columnNames())));
        }
        results.columnNames().forEach(name -> columns.add(results.column(name)));
        return Table.of(columns);
    }
}
