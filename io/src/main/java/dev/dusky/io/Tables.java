package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.data.Table;
import dev.dusky.internal.resources.AtomicFiles;
import dev.dusky.internal.tables.StoredTables;
import dev.dusky.io.spi.FileKind;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Reads a table with a header row from delimited text, plain or gzipped, or from an .xlsx workbook. The format,
 * encoding, delimiter and decimal mark are detected unless given. A file that is unreadable, malformed, ambiguous or
 * too large raises an {@link InputException}. Tables are written as CSV.
 */
public final class Tables {
    private Tables() {}

    public static Table read(Path file) {
        return read(file, ReadOptions.defaults());
    }

    public static Table read(Path file, ReadOptions options) {
        return parse(Bytes.of(file), file.toString(), options);
    }

    /** Reads a stream to its end, and leaves it open. */
    public static Table read(InputStream stream, ReadOptions options) {
        return parse(Bytes.of(stream, "the input"), "the input", options);
    }

    /**
     * Writes CSV in UTF-8, as {@link #write(Table, Writer)} does. The file is either whole or left as it was.
     *
     * @throws InputException if it cannot be written
     */
    public static void write(Table table, Path file) {
        StringWriter text = new StringWriter();
        write(table, text);
        AtomicFiles.write(file, text.toString().getBytes(StandardCharsets.UTF_8));
    }

    /**
     * Writes CSV with a header, and flushes the writer but leaves it open. Numbers keep every digit, and a missing cell
     * is empty. Text that a spreadsheet would evaluate, such as {@code =A1}, is written after an apostrophe.
     *
     * @throws InputException if the table has no columns
     * @throws UncheckedIOException if the writer fails
     */
    public static void write(Table table, Writer out) {
        CsvTable.write(table, out);
    }

    private static Table parse(byte[] bytes, String name, ReadOptions options) {
        Optional<FileKind> kind = Signatures.kind(bytes);
        if (kind.isPresent()) {
            return StoredTables.of(ProvidedTables.read(kind.get(), bytes, name, options));
        }
        Signatures.requireReadable(bytes, name);
        Rows rows = Rows.of(bytes, name, options);
        Grid grid = Grid.withHeader(rows, options);
        NumberStyle style = grid.style(options);
        if (rows.isSheet() && style == NumberStyle.COMMA && options.decimalMark == null) {
            // Some text cells have decimal commas, so the true numbers must be written to match.
            grid = Grid.withHeader(rows, options.withDecimalMark(','));
        }
        return grid.toTable(style);
    }
}
