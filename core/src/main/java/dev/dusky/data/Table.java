package dev.dusky.data;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.text.Decimals;
import dev.dusky.internal.text.Names;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Named columns of equal length. Immutable. */
public final class Table implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Map<String, Column> columns = new LinkedHashMap<>();
    private final int[] rowNumbers;

    private Table(List<Column> given, int[] rowNumbers) {
        this.rowNumbers = rowNumbers;
        for (Column column : given) {
            if (column.size() != rowNumbers.length) {
                throw new InputException(
                        Code.DATA,
                        "Column '" + column.name() + "' has " + column.size() + " rows, but '"
                                + given.get(0).name() + "' has " + rowNumbers.length + ".");
            }
            if (columns.put(column.name(), column) != null) {
                throw new InputException(Code.DATA, "Two columns are named '" + column.name() + "'. Rename one.");
            }
        }
    }

    /** A table of the given columns, which must have equal lengths and different names. */
    public static Table of(Column... columns) {
        return of(List.of(columns));
    }

    /** A table of the given columns, which must have equal lengths and different names. */
    public static Table of(List<Column> columns) {
        return new Table(
                columns,
                IntStream.rangeClosed(1, columns.isEmpty() ? 0 : columns.get(0).size())
                        .toArray());
    }

    public int rowCount() {
        return rowNumbers.length;
    }

    public List<String> columnNames() {
        return List.copyOf(columns.keySet());
    }

    /**
     * The column of that name.
     *
     * @throws InputException if there is none
     */
    public Column column(String name) {
        Column column = columns.get(name);
        if (column == null) {
            throw new InputException(Code.DATA, Names.unknown("column", name, columns.keySet()));
        }
        return column;
    }

    /** The number by which messages call a row: its place, from one, before any rows were filtered out. */
    public int rowNumber(int row) {
        return rowNumbers[row];
    }

    /** The given rows, in the order given. */
    public Table select(int... rows) {
        return new Table(
                columns.values().stream().map(column -> column.select(rows)).toList(),
                Arrays.stream(rows).map(row -> rowNumbers[row]).toArray());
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

    /** The first rows and columns, aligned and rounded, for people. The layout may change. */
    @Override
    public String toString() {
        return TableText.of(List.copyOf(columns.values()), rowCount());
    }
}
