package dev.dusky.formats.parquet;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.formats.binary.Source;
import dev.dusky.formats.variables.Encoding;
import dev.dusky.formats.variables.NumericVariable;
import dev.dusky.formats.variables.TextVariable;
import dev.dusky.internal.resources.Lazy;
import dev.dusky.internal.tables.StoredColumn;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One column of the table. Its pages are unpacked when it is first used, so an unused column costs nothing. */
final class ParquetColumn {
    private static final int BYTES_PER_TEXT = 100;
    private static final byte[] EMPTY = {};

    private final Field field;
    private final int rows;
    private final Supplier<List<Leaf>> leaves;
    private final Encoding encoding;
    private final Source source;

    ParquetColumn(Field field, int rows, List<List<Leaf.Chunk>> chunks, Encoding encoding) {
        this.field = field;
        this.rows = rows;
        this.encoding = encoding;
        this.source = encoding.source();
        this.leaves = new Lazy<>(() -> field.leaves().stream()
                .map(leaf -> new Leaf(leaf, chunks.get(leaf.firstLeaf()), encoding.source()))
                .toList());
    }

    StoredColumn stored(int position, Categories categories) {
        Supplier<IntFunction<String>> cells = new Lazy<>(this::cells);
        return StoredColumn.ofFile(
                field.name(),
                rows,
                row -> source.reading(() -> cells.get().apply(row)),
                () -> source.reading(() -> typed(position, categories)));
    }

    private boolean isNested() {
        return field.isRepeated() || !field.children().isEmpty();
    }

    private IntFunction<String> cells() {
        if (isNested()) {
            return new NestedCells(field, leaves.get(), rows, encoding)::cell;
        }
        Leaf leaf = leaves.get().get(0);
        LogicalType type = LogicalType.of(field);
        return row -> leaf.isNull(row) ? "" : type.text(leaf, row, encoding);
    }

    private Column typed(int position, Categories categories) {
        String title = field.name();
        if (isNested() || LogicalType.of(field).kind() == LogicalType.Kind.OTHER) {
            throw new InputException(
                    Code.DATA,
                    "The column '" + title + "' of " + source.name() + " holds "
                            + (isNested() ? "lists, maps or structures" : "binary data")
                            + ", which a model cannot use. Write it as numbers or text.");
        }
        LogicalType.Kind kind = LogicalType.of(field).kind();
        Leaf leaf = leaves.get().get(0);
        if (kind == LogicalType.Kind.TEXT) {
            Column text = new TextVariable(
                            title, rows, row -> leaf.isNull(row) ? EMPTY : leaf.values.bytes[row], encoding)
                    .stored()
                    .typed();
            return categories.ordered(text, position, leaf, encoding);
        }
        boolean isExact = kind == LogicalType.Kind.INTEGER
                && Arrays.stream(leaf.values.bits).allMatch(value -> value == (int) value);
        if (isExact || kind == LogicalType.Kind.REAL) {
            IntToDoubleFunction values = row -> leaf.isNull(row)
                    ? Double.NaN
                    : isExact ? (double) leaf.values.bits[row] : LogicalType.real(leaf, row);
            return new NumericVariable(title, rows, values, encoding).stored().typed();
        }
        source.room((double) BYTES_PER_TEXT * rows);
        IntFunction<String> written = cells();
        @Nullable String[] cells = new String[rows];
        for (int row = 0; row < rows; row++) {
            cells[row] = leaf.isNull(row) ? null : written.apply(row);
        }
        return switch (kind) {
            case INTEGER, UNSIGNED, DECIMAL -> Column.parse(title, cells);
            default -> Column.text(title, cells);
        };
    }
}
