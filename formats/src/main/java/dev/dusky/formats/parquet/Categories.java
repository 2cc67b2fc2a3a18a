package dev.dusky.formats.parquet;

import dev.dusky.data.Column;
import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.binary.Damage;
import dev.dusky.formats.variables.Encoding;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The order of a factor's levels, which Parquet itself does not record. The Arrow schema in the footer says which
 * columns were factors; and Arrow's C++ writer, which pandas and R use, stores their levels as the dictionary. Other
 * writers list values as they meet them, so their dictionaries say nothing.
 */
final class Categories {
    private static final Logger LOG = LoggerFactory.getLogger(Categories.class);

    private final Struct footer;

    Categories(Struct footer) {
        this.footer = footer;
    }

    /** A column of text, with its levels in their own order if that is known. */
    Column ordered(Column sorted, int position, Leaf leaf, Encoding encoding) {
        if (!wasFactor(position)) {
            return sorted;
        }
        List<List<String>> orders = leaf.dictionaries.stream()
                .map(dictionary -> Arrays.stream(dictionary.bytes)
                        .map(level -> encoding.lenient(level).strip())
                        .filter(level -> !level.isEmpty())
                        .distinct()
                        .toList())
                .distinct()
                .limit(2)
                .toList();
        if (!footer.text(6).startsWith("parquet-cpp-arrow")
                || orders.size() != 1
                || !Set.copyOf(orders.get(0)).containsAll(sorted.levels())) {
            LOG.warn(
                    "'{}' was saved as a factor, but the order of its levels cannot be read from {}. They are sorted.",
                    sorted.name(),
                    encoding.source().name());
            return sorted;
        }
        @Nullable String[] cells = new String[sorted.size()];
        Arrays.setAll(cells, sorted::cell);
        return Column.factor(sorted.name(), orders.get(0), cells);
    }

    /** Follows the flat buffer from its Message to the Schema, the fields, and one field's dictionary. */
    private boolean wasFactor(int position) {
        for (Struct pair : footer.structs(5)) {
            if (pair.text(1).equals("ARROW:schema")) {
                Cursor framed = new Cursor(decode(pair.text(2)));
                framed.skip(framed.signedAt(0, 4) == -1 ? 8 : 4);
                Cursor buffer = framed.take(framed.remaining());
                long schema = follow(buffer, slot(buffer, follow(buffer, 0), 2));
                long fields = follow(buffer, slot(buffer, schema, 1));
                return position < buffer.unsignedAt(fields, 4)
                        && slot(buffer, follow(buffer, fields + 4 + 4L * position), 4) >= 0;
            }
        }
        return false;
    }

    private static byte[] decode(String base64) {
        try {
            return Base64.getDecoder().decode(base64);
        } catch (IllegalArgumentException fault) {
            throw new Damage("its Arrow schema cannot be read", fault);
        }
    }

    private static long follow(Cursor buffer, long at) {
        return at + buffer.unsignedAt(at, 4);
    }

    /** Where a table's field is, or -1 if it has none. */
    private static long slot(Cursor buffer, long table, int field) {
        long index = table - buffer.signedAt(table, 4);
        long entry = 4 + 2L * field;
        long offset = entry < buffer.unsignedAt(index, 2) ? buffer.unsignedAt(index + entry, 2) : 0;
        return offset == 0 ? -1 : table + offset;
    }
}
