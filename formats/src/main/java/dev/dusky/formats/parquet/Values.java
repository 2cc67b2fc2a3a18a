package dev.dusky.formats.parquet;

import dev.dusky.formats.binary.Cursor;
import dev.dusky.formats.binary.Source;

/** A leaf's values: the bits of numbers, or strings of bytes. Those from a dictionary share its arrays. */
final class Values {
    /** An array's header and the reference to it. */
    static final int BYTES_PER_ARRAY = 32;

    final long[] bits;
    final byte[][] bytes;
    private final boolean holdsBytes;

    Values(Field leaf, int size, Source source) {
        source.room((double) Long.BYTES * size);
        holdsBytes = leaf.holdsBytes();
        bits = new long[holdsBytes ? 0 : size];
        bytes = new byte[holdsBytes ? size : 0][];
    }

    int size() {
        return holdsBytes ? bytes.length : bits.length;
    }

    void set(int at, Values other, int from) {
        if (holdsBytes) {
            bytes[at] = other.bytes[from];
        } else {
            bits[at] = other.bits[from];
        }
    }

    /** Sets a value from the bytes that spell it in the plain encoding. */
    void set(int at, Cursor plain) {
        if (holdsBytes) {
            bytes[at] = plain.copy();
        } else {
            bits[at] = plain.signedAt(0, plain.size());
        }
    }
}
