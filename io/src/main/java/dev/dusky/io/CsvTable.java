package dev.dusky.io;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.internal.text.Decimals;
import dev.dusky.internal.text.Names;
import dev.dusky.internal.text.TextCells;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Pattern;

/** Writes a table as CSV that gives the same numbers when it is read. */
final class CsvTable {
    /** Unquoted, these could be taken for the delimiter by a reader that detects it. */
    private static final Pattern OTHER_DELIMITER = Pattern.compile("[\\s;|]");

    private CsvTable() {}

    static void write(Table table, Writer out) {
        List<String> names = table.columnNames();
        if (names.isEmpty()) {
            throw new InputException(Code.DATA, "A table with no columns cannot be written.");
        }
        List<IntFunction<String>> columns =
                names.stream().map(name -> cells(table.column(name))).toList();
        CsvWriter csv = CsvWriter.builder()
                .lineDelimiter(LineDelimiter.LF)
                .quoteStrategy(new QuoteStrategy() {
                    @Override
                    public boolean quoteValue(int line, int field, String value) {
                        return OTHER_DELIMITER.matcher(value).find();
                    }
                })
                .build(out);
        csv.writeRecord(names.stream().map(TextCells::neutralised).toList());
        for (int row = 0; row < table.rowCount(); row++) {
            int at = row;
            List<String> cells =
                    columns.stream().map(column -> column.apply(at)).toList();
            // Readers skip a row of empty cells.
            csv.writeRecord(cells.stream().allMatch(String::isEmpty) ? Collections.nCopies(cells.size(), "NA") : cells);
        }
        try {
            csv.flush();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Every digit of a number, as a data file spells it. */
    static String exact(double value) {
        String usual = Names.number(value);
        return Decimals.parse(usual) == value ? usual : Double.toString(value);
    }

    private static IntFunction<String> cells(Column column) {
        double[] numbers = column.isNumeric() ? column.numbers() : new double[0];
        return row -> {
            String cell = column.cell(row);
            if (cell == null) {
                return "";
            }
            if (!column.isNumeric()) {
                return TextCells.neutralised(cell);
            }
            // A number keeps its spelling, as in 007, unless that was rounded.
            return Decimals.parse(cell) == numbers[row] ? cell : exact(numbers[row]);
        };
    }
}
