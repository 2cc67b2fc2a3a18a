package dev.dusky.internal.tables;

import dev.dusky.data.Table;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reaches the columns that a table stores, with no public method for it. */
public final class StoredTables {
    private static volatile @Nullable Access access;

    /** What {@link Table} grants. */
    public interface Access {
        Table of(List<StoredColumn> columns, @Nullable Table sameRows);

        List<StoredColumn> columns(Table table);

        Table whole(Table table);
    }

    private StoredTables() {}

    /** For {@link Table} alone to call. */
    public static void register(Access ofTable) {
        access = ofTable;
    }

    /** A table whose rows are numbered from one. A title that is empty or repeated names no usable column. */
    public static Table of(List<StoredColumn> columns) {
        return access().of(columns, null);
    }

    /** Other columns for a table's rows, which keep their numbers. */
    public static Table with(Table table, List<StoredColumn> columns) {
        return access().of(columns, table);
    }

    /** All the columns, whether or not they can be used. */
    public static List<StoredColumn> columns(Table table) {
        return access().columns(table);
    }

    /** The file's table from which these rows were selected, or else the table itself. */
    public static Table whole(Table table) {
        return access().whole(table);
    }

    private static Access access() {
        if (access == null) {
            // Initialises the class, which registers itself.
            Table.of();
        }
        return Objects.requireNonNull(access);
    }
}
