package dev.dusky.cli.output;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import dev.dusky.internal.text.Names;
import java.io.PrintWriter;

/** Writes rows of CSV. */
public final class CsvRows {
    private final CsvWriter writer;

    public CsvRows(PrintWriter out) {
        writer = CsvWriter.builder()
                .lineDelimiter(LineDelimiter.LF)
                .bufferSize(0)
                .build(out);
    }

    /** A cell with every digit of a number; empty for NaN. */
    public static String number(double value) {
        if (Double.isNaN(value)) {
            return "";
        }
        return (value == Math.rint(value) && Math.abs(value) < 1e15) || Double.isInfinite(value)
                ? Names.number(value)
                : Double.toString(value);
    }

    public void add(String... cells) {
        writer.writeRecord(cells);
    }
}
