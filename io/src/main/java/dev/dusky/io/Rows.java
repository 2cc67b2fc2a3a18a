package dev.dusky.io;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The rows of a file of any format, which can be gone through more than once. */
interface Rows {
    /** The file, as messages call it. */
    String name();

    /** The rows that are not blank, from the first. */
    Stream<Row> stream(ReadOptions options);

    /** Whether cells have fixed places, so that rows of different lengths are no sign of a fault. */
    boolean isSheet();

    /** The character between cells, which hints at the decimal mark. A sheet has none. */
    default Optional<Character> delimiter() {
        return Optional.empty();
    }

    /** Tells the format by the content. The spreadsheet classes are loaded only for a spreadsheet. */
    static Rows of(byte[] bytes, String name, ReadOptions options) {
        if (Bytes.startsWith(bytes, 'P', 'K', 3, 4) || Bytes.startsWith(bytes, 'P', 'K', 5, 6)) {
            return Spreadsheet.open(bytes, name, options);
        }
        if (Bytes.startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
            throw new InputException(
                    Code.FILE,
                    name + " is an old Excel file (.xls), or has a password. Save it as .xlsx without "
                            + "a password, or as CSV.");
        }
        if (options.sheet != null) {
            throw new InputException(
                            Code.SETTING, name + " is not an .xlsx workbook, so a sheet has no meaning for it.")
                    .withSettings("sheet");
        }
        return DelimitedText.of(Text.decode(bytes, name, options), name, options);
    }

    /** A quicker way through the rows from a line on, if there is one. */
    default Optional<PlainLines> plainLines(long firstLine, List<String> header) {
        return Optional.empty();
    }
}
