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
 * Reads a table with a header row from delimited text, plain or gzipped, from an .xlsx workbook or, with the module
 * dusky-formats, from a SAS, SPSS, Stata or Parquet file. The format, encoding, delimiter and decimal mark are detected
 * unless given. A file that is unreadable, malformed or too large raises an {@link InputException}; a column that is
 * ambiguous does so when it is asked for. Tables are written as CSV.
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
            options.requireNoLayout(name + " is " + kind.get().description());
            return StoredTables.of(ProvidedTables.read(kind.get(), bytes, name, options).stream()
                    .map(options.missing::blank)
                    .toList());
        }
        Signatures.requireReadable(bytes, name);
        return Grid.read(Rows.of(bytes, name, options), options);
    }
}
