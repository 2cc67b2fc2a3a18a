package dev.dusky.internal.tables;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.internal.resources.Lazy;
import dev.dusky.internal.text.TextCells;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A column as a table holds it. One from a file keeps its cells as they came and is typed when it is first used, so
 * that a fault in it stops only those who use it. Its title may be empty, or the same as another's.
 */
public final class StoredColumn implements Serializable {
    private static final long serialVersionUID = 1L;

    private final String title;
    private final int size;
    private final boolean isQuoted;
    private final transient Supplier<Column> typed;
    private final transient @Nullable IntFunction<String> written;

    private StoredColumn(
            String title, int size, Supplier<Column> typed, @Nullable IntFunction<String> written, boolean isQuoted) {
        this.isQuoted = isQuoted;
        this.title = title;
        this.size = size;
        this.typed = typed;
        this.written = written;
    }

    /** A column that has its type already. */
    public static StoredColumn of(Column column) {
        return new StoredColumn(column.name(), column.size(), () -> column, null, false);
    }

    /**
     * A file's column.
     *
     * @param written each row's cell as the file has it
     * @param typing gives the column under this title, or throws {@link InputException} to say why it cannot be used
     */
    public static StoredColumn ofFile(String title, int size, IntFunction<String> written, Supplier<Column> typing) {
        return new StoredColumn(title, size, new Lazy<>(typing), written, false);
    }

    /** The same column, whose file put its numbers in quotes. */
    public StoredColumn quoted() {
        return new StoredColumn(title, size, typed, written, true);
    }

    public boolean isQuoted() {
        return isQuoted;
    }

    public String title() {
        return title;
    }

    public int size() {
        return size;
    }

    public boolean isFromFile() {
        return written != null;
    }

    /** The column as a model sees it. */
    public Column typed() {
        return typed.get();
    }

    /** A cell as it came; empty where a column that is from no file has none. */
    public String written(int row) {
        return written == null ? Objects.requireNonNullElse(typed().cell(row), "") : written.apply(row);
    }

    /**
     * The column for showing, which never fails: a file's is numbers if they are all plainly written, and otherwise the
     * cells as they came.
     */
    public Column shown() {
        if (written == null) {
            return typed();
        }
        @Nullable String[] cells = new String[size];
        Arrays.setAll(cells, row -> {
            String cell = TextCells.tidied(written(row));
            return TextCells.isMissing(cell) ? null : cell;
        });
        Column parsed = Column.parse(title, cells);
        return parsed.isNumeric() ? parsed : asText();
    }

    /** The cells as they came, missing only where they are empty. */
    public Column asText() {
        @Nullable String[] cells = new String[size];
        Arrays.setAll(cells, row -> written(row).isEmpty() ? null : written(row));
        return Column.text(title, cells);
    }

    /** The given rows. A file's column is still typed as a whole, so that all selections agree. */
    public StoredColumn select(int[] rows) {
        IntFunction<String> whole = written;
        if (whole == null) {
            return of(typed().select(rows));
        }
        return new StoredColumn(
                title, rows.length, new Lazy<>(() -> typed().select(rows)), row -> whole.apply(rows[row]), isQuoted);
    }

    public StoredColumn titled(String newTitle) {
        return new StoredColumn(newTitle, size, new Lazy<>(() -> typed().named(newTitle)), written, isQuoted);
    }

    /** The reader that types a column need not be present where it is sent. */
    private Object writeReplace() {
        try {
            return new Sent(title, size, typed(), null);
        } catch (InputException fault) {
            return new Sent(title, size, null, fault);
        }
    }

    private record Sent(
            String title,
            int size,
            @Nullable Column column,
            @Nullable InputException fault) implements Serializable {
        private Object readResolve() {
            return column != null
                    ? of(column)
                    : ofFile(title, size, row -> "", () -> {
                        throw Objects.requireNonNull(fault);
                    });
        }
    }
}
