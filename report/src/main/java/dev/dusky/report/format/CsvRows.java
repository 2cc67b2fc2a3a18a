package dev.dusky.report.format;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import dev.dusky.internal.text.Names;
import java.io.PrintWriter;

/** Writes rows of CSV. */
final class CsvRows {
    private final CsvWriter writer;

    CsvRows(PrintWriter out) {
        writer = CsvWriter.builder()
                .lineDelimiter(LineDelimiter.LF)
                .bufferSize(0)
                .build(out);
    }

    /** A cell with every digit of a number; empty for NaN. */
    static String number(double value) {
        if (Double.isNaN(value)) {
            return "";
        }
        return (value == Math.rint(value) && Math.abs(value) < 1e15) || Double.isInfinite(value)
                ? Names.number(value)
                : Double.toString(value);
    }

    void add(String... cells) {
        writer.writeRecord(cells);
    }
}
