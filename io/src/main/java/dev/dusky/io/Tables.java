package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.data.Table;
import java.io.InputStream;
import java.nio.file.Path;

/**
 * Reads a table from delimited text, plain or gzipped, with a header row. The encoding, delimiter and decimal mark are
 * detected unless given. A file that is unreadable, malformed or ambiguous raises an {@link InputException}.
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

    private static Table parse(byte[] bytes, String name, ReadOptions options) {
        return Grid.withHeader(DelimitedText.rows(Text.decode(bytes, name, options), name, options), name)
                .toTable(options);
    }
}
