package dev.dusky.formats.sas;

import dev.dusky.formats.binary.BinaryFormat;
import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.binary.Damage;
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
import java.util.stream.IntStream;

/** SAS transport files of the versions 5 and 8, as SAS's technical paper TS-140 and its sequel describe them. */
public final class TransportFormat extends BinaryFormat {
    private static final int RECORD = 80;
    private static final String HEADER = "HEADER RECORD*******";

    /** Where a header's numbers begin. */
    private static final int NUMBERS = 48;

    public TransportFormat() {
        super(FileKind.SAS_TRANSPORT);
    }

    @Override
    protected List<StoredColumn> columns(Cursor whole, Source source, Optional<Charset> chosen) {
        Cursor file = whole.ordered(true);
        boolean extended = file.holdsAt(0, HEADER + "LIBV8");
        Damage.unless(file.size() % RECORD == 0, "its last record is not whole");
        file.skip(3 * RECORD);
        long entry = number(header(file, "MEMB").slice(74, 4));
        Damage.unless(entry == 140 || entry == 136, "its variables' descriptions have an unknown size");
        header(file, "DSC");
        file.skip(2 * RECORD);
        int count = source.columns(number(header(file, "NAM").slice(NUMBERS, 10)));
        Cursor descriptions = file.take((count * entry + RECORD - 1) / RECORD * RECORD);
        // Long labels may come between.
        while (extended && !file.holdsAt(file.position(), HEADER + "OBS")) {
            file.skip(RECORD);
        }
        String declared = header(file, "OBS").slice(NUMBERS, 15).keyword().strip();
        Cursor cells = file.take(file.remaining());
        requireOneMember(cells, source);
        long rowLength = IntStream.range(0, count)
                .mapToLong(j -> descriptions.unsignedAt(j * entry + 4, 2))
                .sum();
        int rows = source.rows(
                rows(cells, rowLength, extended && declared.matches("\\d+") ? Long.parseLong(declared) : 0));
        Encoding encoding = new Encoding(source, chosen, "");
        List<StoredColumn> columns = new ArrayList<>();
        long offset = 0;
        for (int j = 0; j < count; j++) {
            Cursor description = descriptions.take(entry);
            long start = offset;
            int width = (int) description.unsignedAt(4, 2);
            IntFunction<Cursor> cell = row -> cells.slice(row * rowLength + start, width);
            byte[] longName = description.slice(88, extended ? 32 : 0).unpadded();
            String title = encoding.lenient(
                    longName.length > 0 ? longName : description.slice(8, 8).unpadded());
            columns.add(column(title, description, rows, cell, encoding));
            offset += width;
        }
        return columns;
    }

    private static StoredColumn column(
            String title, Cursor description, int rows, IntFunction<Cursor> cell, Encoding encoding) {
        long type = description.unsignedAt(0, 2);
        long width = description.unsignedAt(4, 2);
        if (type == 2) {
            return new TextVariable(title, rows, row -> cell.apply(row).unpadded(), encoding).stored();
        }
        Damage.unless(type == 1 && width >= 2 && width <= 8, "a variable has an unknown type");
        NumericVariable variable = new NumericVariable(title, rows, row -> value(cell.apply(row)), encoding)
                .missingCodes(row -> cell.apply(row).byteAt(0) == '.'
                        ? ""
                        : "." + (char) cell.apply(row).byteAt(0));
        return DisplayFormats.apply(variable, description.slice(56, 8).keyword())
                .stored();
    }

    /** An IBM number: a sign, a power of sixteen and a fraction. With no fraction, the first byte may say missing. */
    private static double value(Cursor cell) {
        int first = cell.byteAt(0);
        long fraction = cell.unsignedAt(1, cell.size() - 1);
        if (fraction == 0) {
            return first == '.' || first == '_' || (first >= 'A' && first <= 'Z') ? Double.NaN : 0;
        }
        double size = Math.scalb((double) fraction, 4 * ((first & 0x7f) - 64) - 8 * (cell.size() - 1));
        return first > 0x7f ? -size : size;
    }

    /** Spaces fill the last record, and are no rows. Only version 8 may declare a count; zero means none. */
    private static long rows(Cursor cells, long rowLength, long declared) {
        Damage.unless(rowLength > 0, "its rows are empty");
        int end = cells.size();
        while (end > 0 && end > cells.size() - RECORD + 1 && cells.byteAt(end - 1) == ' ') {
            end--;
        }
        long most = cells.size() / rowLength;
        long least = (end + rowLength - 1) / rowLength;
        if (declared > 0) {
            Damage.unlessRows(Math.min(most, Math.max(least, declared)), declared);
        }
        Damage.unless(least <= most, "its last row is not whole");
        return declared > 0 ? declared : least;
    }

    private static void requireOneMember(Cursor cells, Source source) {
        for (int at = 0; at < cells.size(); at += RECORD) {
            if (cells.holdsAt(at, HEADER + "MEMB")) {
                throw source.refusal("is a SAS transport file with several data sets. Export the one that you need "
                        + "to a file of its own.");
            }
        }
    }

    private static Cursor header(Cursor file, String kind) {
        Cursor record = file.take(RECORD);
        record.expect(HEADER + kind);
        return record;
    }

    private static long number(Cursor field) {
        String digits = field.keyword().strip();
        Damage.unless(digits.matches("\\d+"), "a header lacks its number");
        return Long.parseLong(digits);
    }
}
