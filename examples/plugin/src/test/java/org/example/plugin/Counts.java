package org.example.plugin;

import dev.dusky.data.Column;
import dev.dusky.data.Table;

/** Sixteen counts in four groups. */
final class Counts {
    static final Table TABLE = Table.of(
            Column.numeric("y", 2, 3, 6, 7, 0, 1, 1, 4, 5, 4, 9, 12, 1, 0, 3, 2),
            Column.numeric("x", 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3),
            Column.numeric("g", 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4));

    private Counts() {}
}
