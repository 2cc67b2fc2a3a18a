package dev.dusky.formats.spss;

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
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;

/** SPSS's .sav and .zsav, as the PSPP Developers Guide describes them under "System File Format". */
public final class SpssFormat extends BinaryFormat {
    /** A string of more than 255 bytes is stored as several variables, each of which holds so many. */
    private static final int SEGMENT = 255;

    /** The number of those variables is reckoned as if each held so many. */
    private static final int NOMINAL_SEGMENT = 252;

    public SpssFormat() {
        super(FileKind.SPSS);
    }

    @Override
    protected List<StoredColumn> columns(Cursor whole, Source source, Optional<Charset> chosen) {
        // The layout code is 2 or 3, which shows the order of bytes.
        Cursor file = whole.ordered(whole.byteAt(64) == 0);
        Dictionary dictionary = new Dictionary(file, source);
        Cursor cells = Cases.unpack(file, dictionary, source);
        long rowLength = dictionary.rowLength();
        if (dictionary.declaredRows >= 0) {
            Damage.unlessRows(cells.size() / rowLength, dictionary.declaredRows);
        }
        Damage.unless(cells.size() % rowLength == 0, "its last row is not whole");
        int rows = source.rows(cells.size() / rowLength);
        IntFunction<Cursor> cases = row -> cells.slice(row * rowLength, rowLength);
        Encoding encoding = new Encoding(source, chosen, dictionary.encoding());
        List<Variable> variables = dictionary.variables;
        List<StoredColumn> columns = new ArrayList<>();
        int next = 0;
        while (next < variables.size()) {
            Variable variable = variables.get(next);
            int count = Math.max(1, (variable.fullWidth + NOMINAL_SEGMENT - 1) / NOMINAL_SEGMENT);
            Damage.unless(count <= variables.size() - next, "a long string lacks some of its parts");
            List<Variable> segments = variables.subList(next, next + count);
            Damage.unless(
                    segments.stream().limit(count - 1).allMatch(segment -> segment.width == SEGMENT),
                    "a long string lacks some of its parts");
            columns.add(
                    variable.width == 0
                            ? numeric(variable, rows, cases, dictionary.systemMissing, encoding)
                            : text(segments, rows, cases, encoding));
            next += count;
        }
        return columns;
    }

    private static StoredColumn numeric(
            Variable variable, int rows, IntFunction<Cursor> cases, double systemMissing, Encoding encoding) {
        IntToDoubleFunction values = row -> {
            double value = cases.apply(row).doubleAt(variable.offset);
            return value == systemMissing ? Double.NaN : value;
        };
        return new NumericVariable(encoding.lenient(variable.name), rows, values, encoding)
                .declaredMissing(variable::isDeclaredMissing)
                .labels(variable.labels == null ? Map.of() : variable.labels.ofNumbers())
                .scale(variable.scale())
                .stored();
    }

    private static StoredColumn text(List<Variable> segments, int rows, IntFunction<Cursor> cases, Encoding encoding) {
        Variable variable = segments.get(0);
        int width = segments.stream().mapToInt(segment -> segment.width).sum();
        IntFunction<byte[]> cells = row -> {
            byte[] joined = new byte[width];
            for (int s = 0; s < segments.size(); s++) {
                cases.apply(row)
                        .slice(segments.get(s).offset, segments.get(s).width)
                        .copyTo(joined, s * SEGMENT);
            }
            return new Cursor(joined).unpadded();
        };
        return new TextVariable(encoding.lenient(variable.name), rows, cells, encoding)
                .declaredMissing(variable.missing.stream()
                        .map(code -> encoding.lenient(code.unpadded()))
                        .collect(Collectors.toSet()))
                .labels(variable.labels == null ? Map.of() : variable.labels.ofTexts(encoding))
                .stored();
    }
}
