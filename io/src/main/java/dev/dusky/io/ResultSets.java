package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.internal.resources.Room;
import java.math.BigDecimal;
import java.sql.Clob;
import java.sql.Date;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a table from a database query. */
public final class ResultSets {
    /** A short string, its place in a list, and its share of the finished column. */
    private static final int BYTES_PER_CELL = 80;

    private ResultSets() {}

    /**
     * Reads the rows after the cursor, under the columns' labels, and leaves the result set open. Numbers make a
     * numeric column, in which long identifiers keep their digits. Text, booleans, dates, times and UUIDs make a
     * factor, even if the text looks like numbers. NULL and blank text are missing.
     *
     * @throws InputException if a value is of another type, two labels are equal, or the heap is too small
     * @throws SQLException if the database fails
     */
    public static Table read(ResultSet rows) throws SQLException {
        ResultSetMetaData description = rows.getMetaData();
        List<Values> columns = new ArrayList<>();
        for (int j = 1; j <= description.getColumnCount(); j++) {
            columns.add(new Values(description.getColumnLabel(j), description.getColumnTypeName(j)));
        }
        for (int count = 1; rows.next(); count++) {
            if (Integer.bitCount(count) == 1) {
                Room.require(
                        (double) BYTES_PER_CELL * count * columns.size(),
                        "Reading more than " + count + " rows of the query");
            }
            for (int j = 0; j < columns.size(); j++) {
                columns.get(j).add(rows.getObject(j + 1));
            }
        }
        return Table.of(columns.stream().map(Values::toColumn).toList());
    }

    /** One column. Each value's own class decides, because some databases let a column hold any type. */
    private static final class Values {
        private final String label;
        private final String type;
        private final List<@Nullable String> cells = new ArrayList<>();
        private boolean numeric = true;

        Values(String label, String type) {
            this.label = label;
            this.type = type;
        }

        void add(@Nullable Object value) throws SQLException {
            if (value == null || value instanceof Number) {
                cells.add(value instanceof Number number ? spelling(number) : null);
                return;
            }
            numeric = false;
            String text = text(value).strip();
            cells.add(text.isEmpty() ? null : text);
        }

        Column toColumn() {
            @Nullable String[] all = cells.toArray(new String[0]);
            return numeric ? Column.parse(label, all) : Column.text(label, all);
        }

        private static @Nullable String spelling(Number number) {
            if (number instanceof Double || number instanceof Float) {
                // By way of its text, so that the float 0.1 does not become 0.10000000149.
                double value = Double.parseDouble(number.toString());
                return Double.isNaN(value) ? null : CsvTable.exact(value);
            }
            // The scale of a decimal must not make 1.0 and 1.00 different groups.
            return number instanceof BigDecimal decimal
                    ? decimal.stripTrailingZeros().toPlainString()
                    : number.toString();
        }

        private String text(Object value) throws SQLException {
            if (value instanceof Boolean truth) {
                return truth ? "TRUE" : "FALSE";
            }
            if (value instanceof Timestamp time) {
                return time.toLocalDateTime().toString();
            }
            if (value instanceof Clob clob && clob.length() <= FileLimits.CELL) {
                return clob.getSubString(1, (int) clob.length());
            }
            if (Stream.of(String.class, Character.class, Date.class, Time.class, Temporal.class, UUID.class)
                    .anyMatch(readable -> readable.isInstance(value))) {
                return value.toString();
            }
            throw new InputException(
                    Code.DATA,
                    "Row " + (cells.size() + 1) + " of the column '" + label + "' holds a value of "
                            + "the type " + type
                            + " that cannot be read. Leave it out of the query, or cast it to a number "
                            + "or a short text.");
        }
    }
}
