package dev.dusky.formats.parquet;

import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.binary.Damage;
import java.util.Arrays;

/** The encodings that store integers in fewer bits than a whole number of bytes. */
final class PackedIntegers {
    private PackedIntegers() {}

    /** Runs of one value, between groups of eight values that are packed. */
    static int[] hybrid(Cursor data, int width, int count) {
        Damage.unless(width <= Integer.SIZE, "a page's integers are too wide");
        int[] values = new int[count];
        int filled = 0;
        while (filled < count) {
            long head = Struct.varint(data);
            long length = head >>> 1;
            Damage.unless(length <= Integer.MAX_VALUE, "a run is too long");
            if ((head & 1) == 0) {
                int end = (int) Math.min(count, filled + length);
                Arrays.fill(values, filled, end, (int) data.unsigned((width + 7) / 8));
                filled = end;
            } else {
                // Some writers do not pad the last group.
                Cursor packed = data.take(Math.min(length * width, data.remaining()));
                for (long i = 0; i < 8 * length && filled < count; i++) {
                    values[filled++] = (int) bits(packed, i * width, width);
                }
            }
        }
        return values;
    }

    /** A first value, and blocks of differences. Sums overflow on purpose. */
    static long[] deltas(Cursor data, int count) {
        long blockSize = Struct.varint(data);
        long parts = Struct.varint(data);
        Damage.unless(
                parts > 0 && blockSize >= parts && blockSize <= Integer.MAX_VALUE && blockSize % (8 * parts) == 0,
                "a page's blocks have no valid size");
        Damage.unless(Struct.varint(data) == count, "a page holds other values than it declares");
        long partSize = blockSize / parts;
        long[] values = new long[count];
        Arrays.fill(values, 0, Math.min(1, count), Struct.zigzag(data));
        int filled = 1;
        while (filled < count) {
            long least = Struct.zigzag(data);
            Cursor widths = data.take(parts);
            while (widths.remaining() > 0 && filled < count) {
                int width = widths.nextByte();
                Damage.unless(width <= Long.SIZE, "a page's integers are too wide");
                Cursor packed = data.take(Math.min(partSize * width / 8, data.remaining()));
                for (long i = 0; i < partSize && filled < count; i++, filled++) {
                    values[filled] = values[filled - 1] + least + bits(packed, i * width, width);
                }
            }
        }
        return values;
    }

    /** An integer that starts at any bit, the lowest first. */
    static long bits(Cursor packed, long first, int width) {
        long value = 0;
        int done = 0;
        while (done < width) {
            int within = (int) ((first + done) & 7);
            value |= (long) (packed.byteAt((first + done) >> 3) >> within) << done;
            done += 8 - within;
        }
        return width == Long.SIZE ? value : value & ((1L << width) - 1);
    }
}
