package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.internal.tables.PackedColumns;
import dev.dusky.internal.tables.StoredTables;
import dev.dusky.internal.text.Decimals;
import dev.dusky.internal.text.TextCells;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds rows of units or questions between a file's header and its data. */
final class LabelRows {
    private static final int MOST = 10;

    private LabelRows() {}

    /**
     * Refuses first rows that hold no number in any column used, and the only words of a column of numbers.
     *
     * @param measured the columns that are not only groups
     */
    static void check(Table rows, List<String> used, List<String> measured) {
        if (measured.stream()
                .map(rows::column)
                .allMatch(column -> column.isNumeric() || PackedColumns.isDeclared(column))) {
            return;
        }
        Table whole = StoredTables.whole(rows);
        List<Column> columns = used.stream().map(whole::column).toList();
        int leading = (int) IntStream.range(0, whole.rowCount())
                .limit(MOST + 1)
                .takeWhile(row -> columns.stream().noneMatch(column -> isNumber(column.cell(row))))
                .count();
        if (leading > MOST || leading == whole.rowCount()) {
            return;
        }
        int last = -1;
        String example = "";
        for (Column column : measured.stream().map(whole::column).toList()) {
            int word = column.isNumeric() ? -1 : lastWord(column);
            if (word > last
                    && word < leading
                    && !column.hasMeaningfulOrder()
                    && column.levels().stream().anyMatch(LabelRows::isNumber)) {
                last = word;
                example = "'" + column.name() + "' is '" + column.cell(DataChecks.firstWord(column)) + "' in row "
                        + whole.rowNumber(DataChecks.firstWord(column));
            }
        }
        if (last >= 0) {
            throw new InputException(
                            Code.DATA,
                            (last == 0
                                            ? "The first row below the header holds"
                                            : "The first " + (last + 1) + " rows below the header hold")
                                    + " labels, not data: " + example + ", above numbers. Set the rows to skip to "
                                    + (last + 1) + ".")
                    .withSettings("skip-rows");
        }
    }

    /** The last row that holds a word other than one for a missing value; -1 if none does. */
    private static int lastWord(Column column) {
        int row = column.size() - 1;
        while (row >= 0 && !isLabel(column.cell(row))) {
            row--;
        }
        return row;
    }

    private static boolean isLabel(@Nullable String cell) {
        return cell != null && !isNumber(cell) && !TextCells.isPlaceholder(cell);
    }

    private static boolean isNumber(@Nullable String cell) {
        return cell != null && !Double.isNaN(Decimals.parse(cell));
    }
}
