package dev.dusky.formats.variables;

import dev.dusky.data.Column;
import dev.dusky.internal.tables.StoredColumn;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A variable stored as text, which SPSS may give labels and missing values. */
public final class TextVariable {
    /** A cell's string, and its place among the levels. */
    private static final int BYTES_PER_LEVEL = 150;

    private static final int LONG_TEXT = 256;

    private final String title;
    private final int size;
    private final IntFunction<byte[]> cells;
    private final Encoding encoding;
    private Set<String> declaredMissing = Set.of();
    private Map<String, byte[]> labels = Map.of();

    /** A cell is empty where it is missing. */
    public TextVariable(String title, int size, IntFunction<byte[]> cells, Encoding encoding) {
        this.title = title;
        this.size = size;
        this.cells = cells;
        this.encoding = encoding;
    }

    public TextVariable declaredMissing(Set<String> codes) {
        declaredMissing = codes;
        return this;
    }

    public TextVariable labels(Map<String, byte[]> byCode) {
        labels = byCode;
        return this;
    }

    public StoredColumn stored() {
        ValueLabels<String> labelled = new ValueLabels<>(title, labels, encoding, code -> code, this::isMissing);
        return StoredColumn.ofFile(
                title, size, row -> labelled.written(encoding.lenient(cells.apply(row))), () -> typed(labelled));
    }

    private boolean isMissing(String cell) {
        return cell.isBlank() || declaredMissing.contains(cell);
    }

    private Column typed(ValueLabels<String> labelled) {
        encoding.source().room(3.0 * Integer.BYTES * size);
        // Each distinct cell is decoded and held once, however many rows repeat it.
        Map<ByteBuffer, String> distinct = new HashMap<>();
        @Nullable String[] texts = new String[size];
        // A long text that many rows share is known by its array, without reading it again.
        IdentityHashMap<byte[], String> shared = new IdentityHashMap<>();
        for (int row = 0; row < size; row++) {
            byte[] bytes = cells.apply(row);
            String text = bytes.length > LONG_TEXT ? shared.get(bytes) : null;
            text = text != null ? text : distinct.get(ByteBuffer.wrap(bytes));
            if (text == null) {
                encoding.source().room(BYTES_PER_LEVEL + 3.0 * bytes.length);
                text = encoding.lenient(bytes);
                distinct.put(ByteBuffer.wrap(bytes), text);
                if (bytes.length > LONG_TEXT) {
                    shared.put(bytes, text);
                }
            }
            texts[row] = isMissing(text) ? null : text;
        }
        encoding.check(title, distinct.keySet().stream().map(ByteBuffer::array));
        return labelled.factor(size, row -> texts[row], false).orElseGet(() -> {
            Map<String, String> stripped = new HashMap<>();
            for (int row = 0; row < size; row++) {
                String text = texts[row];
                texts[row] = text == null ? null : stripped.computeIfAbsent(text, String::strip);
            }
            return Column.text(title, texts);
        });
    }
}
