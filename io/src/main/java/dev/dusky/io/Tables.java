package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.data.Table;
import java.io.InputStream;
import java.nio.file.Path;

/**
 * Reads a table with a header row from delimited text, plain or gzipped, or from an .xlsx workbook. The format,
 * encoding, delimiter and decimal mark are detected unless given. A file that is unreadable, malformed, ambiguous or
 * too large raises an {@link InputException}.
 */
public final class Tables {
    private Tables() {}

    public static Table read(Path file) {
        return read(file, ReadOptions.defaults());
    }

    public static Table read(Path file, ReadOptions options) {
        return parse(Rows.of(Bytes.of(file), file.toString(), options), options);
    }

    /** Reads a stream to its end, and leaves it open. */
    public static Table read(InputStream stream, ReadOptions options) {
        return parse(Rows.of(Bytes.of(stream, "the input"), "the input", options), options);
    }

    private static Table parse(Rows rows, ReadOptions options) {
        Grid grid = Grid.withHeader(rows, options);
        NumberStyle style = grid.style(options);
        if (rows.isSheet() && style == NumberStyle.COMMA && options.decimalMark == null) {
            // Some text cells have decimal commas, so the true numbers must be written to match.
            grid = Grid.withHeader(rows, options.withDecimalMark(','));
        }
        return grid.toTable(style);
    }
}
