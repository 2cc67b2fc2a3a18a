package dev.dusky.data;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.formula.Conditions;
import dev.dusky.internal.tables.StoredColumn;
import dev.dusky.internal.tables.StoredTables;
import dev.dusky.internal.text.Decimals;
import dev.dusky.internal.text.Names;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Named columns of equal length. Immutable. */
public final class Table implements Serializable {
    private static final long serialVersionUID = 1L;

    static {
        StoredTables.register(new Stored());
    }

    private final List<StoredColumn> stored;
    private final Map<String, List<StoredColumn>> byName = new LinkedHashMap<>();
    private final int[] rowNumbers;
    /** The file's table that these rows were selected from. */
    private final transient @Nullable Table whole;

    private Table(List<StoredColumn> given, int[] rowNumbers, @Nullable Table whole) {
        stored = List.copyOf(given);
        this.rowNumbers = rowNumbers;
        this.whole = whole;
        for (StoredColumn column : given) {
            if (column.size() != rowNumbers.length) {
                throw new InputException(
                        Code.DATA,
                        "Column '" + column.title() + "' has " + column.size() + " rows, but '"
                                + given.get(0).title() + "' has " + rowNumbers.length + ".");
            }
            // A file's column with no name, such as R's row names, cannot appear in a formula.
            if (!column.title().isEmpty() || !column.isFromFile()) {
                byName.computeIfAbsent(column.title(), name -> new ArrayList<>(1))
                        .add(column);
            }
        }
    }

    private static Table numbered(List<StoredColumn> columns) {
        return new Table(
                columns,
                IntStream.rangeClosed(1, columns.isEmpty() ? 0 : columns.get(0).size())
                        .toArray(),
                null);
    }

    /** A table of the given columns, which must have equal lengths and different names. */
    public static Table of(Column... columns) {
        return of(List.of(columns));
    }

    /** A table of the given columns, which must have equal lengths and different names. */
    public static Table of(List<Column> columns) {
        Table table = numbered(columns.stream().map(StoredColumn::of).toList());
        table.columnNames().forEach(table::column);
        return table;
    }

    public int rowCount() {
        return rowNumbers.length;
    }

    public List<String> columnNames() {
        return List.copyOf(byName.keySet());
    }

    /**
     * The column of that name. A file's column is typed when it is first asked for.
     *
     * @throws InputException if there is none or several, or the file's cells cannot be read
     */
    public Column column(String name) {
        List<StoredColumn> named = byName.get(name);
        if (named == null) {
            throw new InputException(Code.DATA, Names.unknown("column", name, byName.keySet()));
        }
        if (named.size() > 1) {
            throw new InputException(Code.DATA, "Two columns are named '" + name + "'. Rename one.");
        }
        return named.get(0).typed();
    }

    /** The number by which messages call a row: its place, from one, before any rows were filtered out. */
    public int rowNumber(int row) {
        return rowNumbers[row];
    }

    /** The given rows, in the order given. */
    public Table select(int... rows) {
        int[] kept = rows.clone();
        return new Table(
                stored.stream().map(column -> column.select(kept)).toList(),
                Arrays.stream(kept).map(row -> rowNumbers[row]).toArray(),
                whole == null && stored.stream().anyMatch(StoredColumn::isFromFile) ? this : whole);
    }

    /**
     * The rows in which a column has a value. If no cell is spelt that way, numbers are matched by value.
     *
     * @throws InputException if there is no such row
     */
    public Table where(String columnName, String value) {
        Column column = column(columnName);
        int[] rows = IntStream.range(0, rowCount())
                .filter(row -> value.equals(column.cell(row)))
                .toArray();
        if (rows.length == 0 && column.isNumeric()) {
            double wanted = Decimals.parse(value);
            double[] numbers = column.numbers();
            rows = IntStream.range(0, rowCount())
                    .filter(row -> numbers[row] == wanted)
                    .toArray();
        }
        if (rows.length == 0) {
            throw new InputException(
                    Code.DATA,
                    "No row has '" + value + "' in column '" + columnName + "'. Its values are: "
                            + Names.list(column.asFactor().levels()) + ".");
        }
        return select(rows);
    }

    /**
     * The rows in which an expression of the formula language is true, such as {@code Days >= 2 & arm != "a"}.
     *
     * @throws InputException if it is malformed, or true in no row
     */
    public Table where(String condition) {
        int[] rows = Conditions.rows(this, condition);
        if (rows.length == 0) {
            throw new InputException(Code.DATA, "No row meets the condition " + condition + ".");
        }
        return select(rows);
    }

    /** The first rows and columns, aligned and rounded, for people. The layout may change. */
    @Override
    public String toString() {
        return TableText.of(
                stored.stream()
                        .filter(column -> byName.containsKey(column.title()))
                        .toList(),
                rowCount());
    }

    private static final class Stored implements StoredTables.Access {
        @Override
        public Table of(List<StoredColumn> columns, @Nullable Table sameRows) {
            return sameRows == null ? numbered(columns) : new Table(columns, sameRows.rowNumbers, whole(sameRows));
        }

        @Override
        public List<StoredColumn> columns(Table table) {
            return table.stored;
        }

        @Override
        public Table whole(Table table) {
            return Objects.requireNonNullElse(table.whole, table);
        }
    }
}
