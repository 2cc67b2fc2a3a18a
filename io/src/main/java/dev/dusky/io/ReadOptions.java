package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import java.nio.charset.Charset;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Settles what a file leaves ambiguous. Immutable. */
public final class ReadOptions {
    final @Nullable Charset encoding;
    final @Nullable Character delimiter;
    final @Nullable Character decimalMark;
    final int skippedLines;
    final @Nullable String sheet;

    private ReadOptions(
            @Nullable Charset encoding,
            @Nullable Character delimiter,
            @Nullable Character decimalMark,
            int skippedLines,
            @Nullable String sheet) {
        this.sheet = sheet;
        this.encoding = encoding;
        this.delimiter = delimiter;
        this.decimalMark = decimalMark;
        this.skippedLines = skippedLines;
    }

    /** Detects everything. */
    public static ReadOptions defaults() {
        return new ReadOptions(null, null, null, 0, null);
    }

    public ReadOptions withEncoding(Charset value) {
        return new ReadOptions(value, delimiter, decimalMark, skippedLines, sheet);
    }

    /** Sets the character between cells; a space stands for any run of spaces. */
    public ReadOptions withDelimiter(char value) {
        if ("\"\r\n".indexOf(value) >= 0) {
            throw new InputException(Code.SETTING, "The delimiter cannot be a quote or a line end.");
        }
        return new ReadOptions(encoding, value, decimalMark, skippedLines, sheet);
    }

    /** Sets the decimal mark, a point or a comma. The other may then separate thousands. */
    public ReadOptions withDecimalMark(char value) {
        if (value != '.' && value != ',') {
            throw new InputException(Code.SETTING, "The decimal mark must be '.' or ',', not '" + value + "'.");
        }
        return new ReadOptions(encoding, delimiter, value, skippedLines, sheet);
    }

    /** Ignores the first lines. */
    public ReadOptions withSkippedLines(int count) {
        if (count < 0) {
            throw new InputException(Code.SETTING, "The number of lines to skip cannot be negative.");
        }
        return new ReadOptions(encoding, delimiter, decimalMark, count, sheet);
    }

    /** Chooses a workbook's sheet by its name or, if none has that name, by its number from one. */
    public ReadOptions withSheet(String nameOrNumber) {
        return new ReadOptions(encoding, delimiter, decimalMark, skippedLines, Objects.requireNonNull(nameOrNumber));
    }
}
