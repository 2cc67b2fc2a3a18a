package dev.dusky.formats.parquet;

import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.binary.Damage;
import dev.dusky.formats.binary.Source;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Decodes the values of one page, which leaves out those that are null. */
final class PageValues {
    static final int PLAIN = 0;
    static final int RUNS = 3;

    private static final int OLD_DICTIONARY = 2;
    private static final int DELTAS = 5;
    private static final int DELTA_LENGTHS = 6;
    private static final int DELTA_STRINGS = 7;
    private static final int DICTIONARY = 8;
    private static final int SPLIT_STREAMS = 9;

    private final Field leaf;
    private final Cursor data;
    private final int count;
    private final Source source;
    private final Values values;

    PageValues(Field leaf, Cursor data, int count, Source source) {
        this.leaf = leaf;
        this.data = data;
        this.count = count;
        this.source = source;
        source.room((double) Values.BYTES_PER_ARRAY * count + data.size());
        this.values = new Values(leaf, count, source);
    }

    Values decode(long encoding, @Nullable Values dictionary) {
        if (count == 0) {
            return values;
        }
        switch ((int) encoding) {
            case PLAIN -> readPlain();
            case OLD_DICTIONARY, DICTIONARY -> lookUp(dictionary);
            case RUNS -> {
                requireType(leaf.type() == Field.BOOLEAN);
                int[] truths = PackedIntegers.hybrid(data.take(data.unsigned(4)), 1, count);
                Arrays.setAll(values.bits, i -> truths[i]);
            }
            case DELTAS -> {
                requireType(leaf.type() == Field.INT32 || leaf.type() == Field.INT64);
                long[] sums = PackedIntegers.deltas(data, count);
                Arrays.setAll(values.bits, i -> leaf.type() == Field.INT32 ? (int) sums[i] : sums[i]);
            }
            case DELTA_LENGTHS -> readStrings(new long[count]);
            case DELTA_STRINGS -> readStrings(PackedIntegers.deltas(data, count));
            case SPLIT_STREAMS -> readStreams();
            default ->
                throw source.refusal("stores '" + leaf.name() + "' in Parquet's encoding number " + encoding
                        + ", which is not read. Write it again with the default encodings.");
        }
        return values;
    }

    private void readPlain() {
        if (leaf.type() == Field.BOOLEAN) {
            Arrays.setAll(values.bits, i -> PackedIntegers.bits(data, data.position() * 8L + i, 1));
            return;
        }
        int width = leaf.type() == Field.BYTES ? 0 : leaf.width();
        for (int i = 0; i < count; i++) {
            values.set(i, data.take(width > 0 ? width : data.unsigned(4)));
        }
    }

    private void lookUp(@Nullable Values dictionary) {
        if (dictionary == null) {
            throw new Damage("a column lacks its dictionary");
        }
        int[] places = PackedIntegers.hybrid(data, data.nextByte(), count);
        for (int i = 0; i < count; i++) {
            Damage.unless(places[i] >= 0 && places[i] < dictionary.size(), "a value is not in its dictionary");
            values.set(i, dictionary, places[i]);
        }
    }

    /** Each string is so many bytes of the one before it, and then bytes of its own. */
    private void readStrings(long[] shared) {
        requireType(leaf.type() >= Field.BYTES);
        long[] own = PackedIntegers.deltas(data, count);
        double total = Arrays.stream(shared)
                .mapToDouble(length -> Math.max(0, (int) length))
                .sum();
        source.limitUnpacked(total);
        source.room(total);
        byte[] previous = {};
        for (int i = 0; i < count; i++) {
            int kept = (int) shared[i];
            Damage.unless(kept >= 0 && kept <= previous.length, "a string shares more than there is");
            Cursor rest = data.take(own[i] & 0xffff_ffffL);
            previous = Arrays.copyOf(previous, kept + rest.size());
            rest.copyTo(previous, kept);
            requireType(leaf.type() == Field.BYTES || previous.length == leaf.width());
            values.bytes[i] = previous;
        }
    }

    /** The first bytes of all values, then their second bytes, and so on. */
    private void readStreams() {
        Cursor streams = data.take((long) count * leaf.width());
        Damage.unless(data.remaining() == 0, "a page holds other values than it declares");
        byte[] value = new byte[leaf.width()];
        for (int i = 0; i < count; i++) {
            for (int k = 0; k < value.length; k++) {
                value[k] = (byte) streams.byteAt((long) k * count + i);
            }
            values.set(i, new Cursor(value));
        }
    }

    private static void requireType(boolean suits) {
        Damage.unless(suits, "a column's type and encoding do not agree");
    }
}
