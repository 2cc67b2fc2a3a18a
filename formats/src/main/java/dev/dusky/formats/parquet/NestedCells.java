package dev.dusky.formats.parquet;

import dev.dusky.formats.binary.Damage;
import dev.dusky.formats.variables.Encoding;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Writes the cells of a list, map or structure as JSON, so that they can be passed on. */
final class NestedCells {
    private final Field column;
    private final List<Leaf> leaves;
    private final List<LogicalType> types;
    private final Encoding encoding;

    /** For each leaf, the entry at which each row begins. */
    private final int[][] starts;

    NestedCells(Field column, List<Leaf> leaves, int rows, Encoding encoding) {
        this.column = column;
        this.leaves = leaves;
        this.types = leaves.stream().map(leaf -> LogicalType.of(leaf.field)).toList();
        this.encoding = encoding;
        this.starts = new int[leaves.size()][];
        for (int k = 0; k < starts.length; k++) {
            Leaf leaf = leaves.get(k);
            starts[k] = IntStream.range(0, leaf.definitions.length)
                    .filter(entry -> repetition(leaf, entry) == 0)
                    .toArray();
            Damage.unlessRows(starts[k].length, rows);
        }
    }

    String cell(int row) {
        int[] next = Arrays.stream(starts).mapToInt(entries -> entries[row]).toArray();
        if (isAbsent(column, next) && !column.isRepeated()) {
            return "";
        }
        StringBuilder text = new StringBuilder();
        append(column, false, next, text);
        return text.toString();
    }

    /** Writes a field, and moves each of its leaves past the entries that it took. */
    private void append(Field field, boolean inList, int[] next, StringBuilder text) {
        int k = field.firstLeaf() - column.firstLeaf();
        if (isAbsent(field, next)) {
            text.append(field.isRepeated() ? "[]" : "null");
            field.leaves().forEach(leaf -> next[leaf.firstLeaf() - column.firstLeaf()]++);
        } else if (field.isRepeated()) {
            char before = '[';
            do {
                appendOne(field, inList, next, text.append(before));
                before = ',';
            } while (repetition(leaves.get(k), next[k]) == field.repetition());
            text.append(']');
        } else {
            appendOne(field, false, next, text);
        }
    }

    private void appendOne(Field field, boolean inList, int[] next, StringBuilder text) {
        if (field.children().isEmpty()) {
            int k = field.firstLeaf() - column.firstLeaf();
            Damage.unless(!isAbsent(field, next), "the parts of a list do not agree");
            String value = types.get(k).text(leaves.get(k), next[k]++, encoding);
            encoding.source().room(4.0 * (text.length() + value.length()));
            switch (types.get(k).kind()) {
                case REAL, INTEGER, UNSIGNED, DECIMAL -> text.append(value);
                case TRUTH -> text.append(value.toLowerCase(Locale.ROOT));
                default -> quote(value, text);
            }
        } else if (field.isList() || (inList && field.children().size() == 1)) {
            // A list's elements are wrapped twice, and neither wrapper is the user's.
            append(field.children().get(0), field.isList(), next, text);
        } else {
            char before = '{';
            for (Field child : field.children()) {
                quote(child.name(), text.append(before));
                append(child, false, next, text.append(':'));
                before = ',';
            }
            text.append('}');
        }
    }

    private boolean isAbsent(Field field, int[] next) {
        int k = field.firstLeaf() - column.firstLeaf();
        byte[] definitions = leaves.get(k).definitions;
        Damage.unless(next[k] < definitions.length, "the parts of a list do not agree");
        return definitions[next[k]] < field.definition();
    }

    private static int repetition(Leaf leaf, int entry) {
        return entry < leaf.repetitions.length ? leaf.repetitions[entry] : 0;
    }

    private static void quote(String value, StringBuilder text) {
        text.append('"');
        for (int i = 0; i < value.length(); i++) {
            char c = value.charAt(i);
            if (c < ' ') {
                text.append("\\u").append(HexFormat.of().toHexDigits(c));
            } else {
                text.append(c == '"' || c == '\\' ? "\\" : "").append(c);
            }
        }
        text.append('"');
    }
}
