package dev.dusky.cli.output;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import dev.dusky.internal.Decimals;
import dev.dusky.internal.Names;
import java.io.PrintWriter;

/** Writes rows of CSV in which users' text cannot run as a spreadsheet formula. */
public final class CsvRows {
    private final CsvWriter writer;

    public CsvRows(PrintWriter out) {
        writer = CsvWriter.builder()
                .lineDelimiter(LineDelimiter.LF)
                .bufferSize(0)
                .build(out);
    }

    /** A cell of text; an apostrophe goes before one that a spreadsheet would evaluate. A number is left as it is. */
    public static String text(String text) {
        String start = text.stripLeading();
        boolean active = !text.isEmpty()
                && ("\t\r".indexOf(text.charAt(0)) >= 0 || (!start.isEmpty() && "=+-@".indexOf(start.charAt(0)) >= 0));
        return active && !Double.isFinite(Decimals.parse(text)) ? "'" + text : text;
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
