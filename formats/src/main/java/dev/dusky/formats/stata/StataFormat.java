package dev.dusky.formats.stata;

import dev.dusky.formats.binary.BinaryFormat;
import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.binary.Source;
import dev.dusky.formats.variables.Encoding;
import dev.dusky.formats.variables.NumericVariable;
import dev.dusky.formats.variables.TextVariable;
import dev.dusky.formats.variables.TimeScale;
import dev.dusky.internal.tables.StoredColumn;
import dev.dusky.io.spi.FileKind;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;

/** Stata's .dta, in the formats 113 to 119 that {@code help dta} describes. */
public final class StataFormat extends BinaryFormat {
    public StataFormat() {
        super(FileKind.STATA);
    }

    @Override
    protected List<StoredColumn> columns(Cursor file, Source source, Optional<Charset> chosen) {
        DataSet data = file.holdsAt(0, "<") ? TaggedLayout.read(file, source) : PlainLayout.read(file, source);
        Encoding encoding = new Encoding(source, chosen, data.release() >= 118 ? "UTF-8" : "");
        List<StoredColumn> columns = new ArrayList<>();
        long offset = 0;
        for (DataSet.Variable variable : data.variables()) {
            columns.add(column(data, variable, offset, encoding));
            offset += variable.width();
        }
        return columns;
    }

    private static StoredColumn column(DataSet data, DataSet.Variable variable, long offset, Encoding encoding) {
        String title = encoding.lenient(variable.name());
        int rows = data.rows();
        long rowLength = data.cells().size() / Math.max(1, rows);
        IntFunction<Cursor> cell = row -> data.cells().slice(row * rowLength + offset, variable.width());
        if (variable.type() == Storage.LONG_STRING) {
            return new TextVariable(title, rows, data.longStrings(cell), encoding).stored();
        }
        if (variable.type() <= Storage.LONGEST_STRING) {
            return new TextVariable(title, rows, row -> cell.apply(row).terminated(), encoding).stored();
        }
        Map<Double, byte[]> labels = data.labelSets().get(variable.labelSet());
        return new NumericVariable(title, rows, row -> Storage.value(variable.type(), cell.apply(row)), encoding)
                .missingCodes(row -> Storage.missingCode(variable.type(), cell.apply(row)))
                .labels(labels == null ? Map.of() : labels)
                .absentLabels(labels == null && !variable.labelSet().isEmpty() ? variable.labelSet() : null)
                .scale(scale(variable.format()))
                .stored();
    }

    /** Counts of weeks, months, quarters and years stay numbers, as do clocks that count leap seconds. */
    private static TimeScale scale(String format) {
        if (format.matches("%-?t?d.*")) {
            return TimeScale.DAYS_FROM_1960;
        }
        return format.matches("%-?tc.*")
                ? new TimeScale(TimeScale.Shown.DATE_TIME, 0.001, TimeScale.YEAR_1960)
                : TimeScale.NONE;
    }
}
