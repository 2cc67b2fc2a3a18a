package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Settles what a file leaves ambiguous. Immutable. */
public final class ReadOptions {
    final @Nullable Charset encoding;
    final @Nullable Character delimiter;
    final @Nullable Character decimalMark;
    final int skippedLines;
    final @Nullable String sheet;
    final int skippedRows;
    final MissingCodes missing;

    private ReadOptions(
            @Nullable Charset encoding,
            @Nullable Character delimiter,
            @Nullable Character decimalMark,
            int skippedLines,
            @Nullable String sheet,
            int skippedRows,
            MissingCodes missing) {
        this.skippedRows = skippedRows;
        this.missing = missing;
        this.sheet = sheet;
        this.encoding = encoding;
        this.delimiter = delimiter;
        this.decimalMark = decimalMark;
        this.skippedLines = skippedLines;
    }

    /** Detects everything. */
    public static ReadOptions defaults() {
        return new ReadOptions(null, null, null, 0, null, 0, MissingCodes.NONE);
    }

    public ReadOptions withEncoding(Charset value) {
        return new ReadOptions(value, delimiter, decimalMark, skippedLines, sheet, skippedRows, missing);
    }

    /** Sets the character between cells; a space stands for any run of spaces. */
    public ReadOptions withDelimiter(char value) {
        if ("\"\r\n".indexOf(value) >= 0) {
            throw new InputException(Code.SETTING, "The delimiter cannot be a quote or a line end.");
        }
        return new ReadOptions(encoding, value, decimalMark, skippedLines, sheet, skippedRows, missing);
    }

    /** Sets the decimal mark, a point or a comma. The other may then separate thousands. */
    public ReadOptions withDecimalMark(char value) {
        if (value != '.' && value != ',') {
            throw new InputException(Code.SETTING, "The decimal mark must be '.' or ',', not '" + value + "'.");
        }
        return new ReadOptions(encoding, delimiter, value, skippedLines, sheet, skippedRows, missing);
    }

    /** Ignores the first lines. */
    public ReadOptions withSkippedLines(int count) {
        if (count < 0) {
            throw new InputException(Code.SETTING, "The number of lines to skip cannot be negative.");
        }
        return new ReadOptions(encoding, delimiter, decimalMark, count, sheet, skippedRows, missing);
    }

    /** Chooses a workbook's sheet by its name or, if none has that name, by its number from one. */
    public ReadOptions withSheet(String nameOrNumber) {
        return new ReadOptions(
                encoding,
                delimiter,
                decimalMark,
                skippedLines,
                Objects.requireNonNull(nameOrNumber),
                skippedRows,
                missing);
    }

    /** Ignores the first rows below the header, such as units or a survey's questions. */
    public ReadOptions withSkippedRows(int count) {
        if (count < 0) {
            throw new InputException(Code.SETTING, "The number of rows to skip cannot be negative.");
        }
        return new ReadOptions(encoding, delimiter, decimalMark, skippedLines, sheet, count, missing);
    }

    /** Sets further codes for a missing value, in every column. A number, such as -999, is matched by its value. */
    public ReadOptions withMissingCodes(String... codes) {
        return new ReadOptions(
                encoding, delimiter, decimalMark, skippedLines, sheet, skippedRows, new MissingCodes(List.of(codes)));
    }

    /** Refuses the choices that only a file without types needs. */
    void requireNoLayout(String description) {
        String[] settings = Stream.of(
                        Map.entry("delimiter", delimiter != null),
                        Map.entry("decimal", decimalMark != null),
                        Map.entry("skip", skippedLines > 0),
                        Map.entry("skip-rows", skippedRows > 0),
                        Map.entry("sheet", sheet != null))
                .filter(Map.Entry::getValue)
                .map(Map.Entry::getKey)
                .toArray(String[]::new);
        if (settings.length > 0) {
            throw new InputException(Code.SETTING, description + ", which has no layout to set.")
                    .withSettings(settings);
        }
    }
}
