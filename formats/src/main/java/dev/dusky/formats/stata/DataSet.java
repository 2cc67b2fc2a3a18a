package dev.dusky.formats.stata;

import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.binary.Damage;
import dev.dusky.formats.binary.Source;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The parts of a Stata file, whichever layout it has. */
record DataSet(
        int release,
        List<Variable> variables,
        int rows,
        Cursor cells,
        Map<Place, byte[]> longStrings,
        Map<String, Map<Double, byte[]>> labelSets) {
    /** An entry of a map, with its key and its array. */
    static final int BYTES_PER_ENTRY = 100;

    private static final byte[] EMPTY = {};
    private static final int LONGEST_LABEL = 32_000;

    /** One variable's description. */
    record Variable(byte[] name, int type, String format, String labelSet) {
        int width() {
            return Storage.width(type);
        }
    }

    /** The cell in which a long string first occurs, and by which others refer to it. */
    record Place(long variable, long row) implements Comparable<Place> {
        @Override
        public int compareTo(Place other) {
            return variable != other.variable ? Long.compare(variable, other.variable) : Long.compare(row, other.row);
        }
    }

    /** Joins the lists of a header, each of which has one field of equal width for each variable. */
    static List<Variable> variables(int[] types, Cursor names, Cursor formats, Cursor labelSets) {
        List<Variable> variables = new ArrayList<>();
        for (int type : types) {
            variables.add(new Variable(
                    names.take(names.size() / types.length).terminated(),
                    type,
                    key(formats.take(formats.size() / types.length)),
                    key(labelSets.take(labelSets.size() / types.length))));
        }
        return variables;
    }

    static Cursor cells(Cursor file, List<Variable> variables, long rows) {
        long rowLength = variables.stream().mapToLong(Variable::width).sum();
        Damage.unless(rows >= 0 && rows <= file.remaining() / rowLength, "it holds fewer rows than it declares");
        return file.take(rows * rowLength);
    }

    /** Reads one named set of value labels. */
    static void readLabelSet(Cursor file, int nameWidth, Map<String, Map<Double, byte[]>> sets, Source source) {
        long length = file.unsigned(4);
        String name = key(file.take(nameWidth));
        file.skip(3);
        Cursor table = file.take(length);
        long count = table.unsigned(4);
        long textLength = table.unsigned(4);
        Cursor offsets = table.take(4 * count);
        Cursor codes = table.take(4 * count);
        Cursor text = table.take(textLength);
        source.room((double) BYTES_PER_ENTRY * count + (double) textLength);
        Map<Double, byte[]> labels = new HashMap<>();
        long used = 0;
        for (long i = 0; i < count; i++) {
            long offset = offsets.unsigned(4);
            int code = codes.nextInt();
            byte[] label = text.slice(offset, Math.min(LONGEST_LABEL, textLength - offset))
                    .terminated();
            used += label.length;
            Damage.unless(used <= textLength, "its value labels overlap");
            if (code < Storage.firstMissing(Storage.LONG)) {
                labels.put((double) code, label);
            }
        }
        sets.put(name, labels);
    }

    /** The texts to which a variable's cells refer. A reference that leads nowhere is damage, and is looked for now. */
    IntFunction<byte[]> longStrings(IntFunction<Cursor> references) {
        // Format 119 gives the variable three bytes, but haven writes two, as in 118.
        for (int width : release == 117 ? List.of(4) : release == 118 ? List.of(2) : List.of(3, 2)) {
            if (IntStream.range(0, rows).allMatch(row -> longString(references.apply(row), width) != null)) {
                return row -> Objects.requireNonNull(longString(references.apply(row), width));
            }
        }
        throw new Damage("a long string is not where it should be");
    }

    private byte @Nullable [] longString(Cursor reference, int width) {
        Place place = new Place(reference.unsignedAt(0, width), reference.unsignedAt(width, 8 - width));
        return place.variable() == 0 && place.row() == 0 ? EMPTY : longStrings.get(place);
    }

    private static String key(Cursor field) {
        return new String(field.terminated(), StandardCharsets.UTF_8);
    }
}
