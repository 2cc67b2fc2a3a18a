package dev.dusky.formats.sas;

import dev.dusky.formats.binary.BinaryFormat;
import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.binary.Source;
import dev.dusky.formats.variables.Encoding;
import dev.dusky.formats.variables.NumericVariable;
import dev.dusky.formats.variables.TextVariable;
import dev.dusky.internal.tables.StoredColumn;
import dev.dusky.io.spi.FileKind;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/** SAS's .sas7bdat. SAS does not publish the format; Shotwell's "SAS7BDAT Database Binary Format" describes it. */
public final class SasFormat extends BinaryFormat {
    public SasFormat() {
        super(FileKind.SAS);
    }

    @Override
    protected List<StoredColumn> columns(Cursor file, Source source, Optional<Charset> chosen) {
        Header header = Header.of(file);
        Descriptions descriptions = new Descriptions(header.word(), source);
        Pages pages = new Pages(header, descriptions, source);
        List<Descriptions.Variable> variables = descriptions.variables();
        int rows = pages.rows();
        Cursor cells = pages.cells();
        long rowLength = descriptions.rowLength;
        Encoding encoding = new Encoding(source, chosen, header.encoding());
        List<StoredColumn> columns = new ArrayList<>();
        for (Descriptions.Variable variable : variables) {
            String title = encoding.lenient(variable.name());
            IntFunction<Cursor> cell = row -> cells.slice(row * rowLength + variable.offset(), variable.width());
            if (variable.numeric()) {
                NumericVariable numbers = new NumericVariable(
                                title, rows, row -> Double.longBitsToDouble(bits(cell.apply(row))), encoding)
                        .missingCodes(row -> missingCode(bits(cell.apply(row))));
                columns.add(DisplayFormats.apply(numbers, variable.format()).stored());
            } else {
                columns.add(new TextVariable(title, rows, row -> cell.apply(row).unpadded(), encoding).stored());
            }
        }
        return columns;
    }

    /** A short number is a double without its least significant bytes. */
    private static long bits(Cursor cell) {
        return cell.unsignedAt(0, cell.size()) << (Long.SIZE - Byte.SIZE * cell.size());
    }

    /** The third byte of a NaN holds the complement of a character, or of its place in the list _ . A B C. */
    private static String missingCode(long bits) {
        int tag = (int) (~bits >> 40) & 0xff;
        int letter = tag == 0 ? '_' : tag >= 2 && tag <= 27 ? 'A' + tag - 2 : tag;
        return letter == '_' || (letter >= 'A' && letter <= 'Z') ? "." + (char) letter : "";
    }
}
