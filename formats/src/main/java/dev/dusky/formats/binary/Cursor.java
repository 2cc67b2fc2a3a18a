package dev.dusky.formats.binary;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * A place in a stretch of bytes. Every length is checked against the stretch before anything is read or allocated.
 * The methods that take a position leave the cursor where it is, and are safe for threads to share.
 */
public final class Cursor {
    private final byte[] bytes;
    private final int start;
    private final int size;
    private final boolean bigEndian;
    private int position;

    /** Reads the least significant byte first. */
    public Cursor(byte[] bytes) {
        this(bytes, 0, bytes.length, false);
    }

    private Cursor(byte[] bytes, int start, int size, boolean bigEndian) {
        this.bytes = bytes;
        this.start = start;
        this.size = size;
        this.bigEndian = bigEndian;
    }

    /** The same stretch from its start, in a given order of bytes. */
    public Cursor ordered(boolean mostSignificantFirst) {
        return new Cursor(bytes, start, size, mostSignificantFirst);
    }

    public boolean isBigEndian() {
        return bigEndian;
    }

    public int size() {
        return size;
    }

    public int position() {
        return position;
    }

    public int remaining() {
        return size - position;
    }

    public Cursor slice(long at, long length) {
        return new Cursor(bytes, index(at, length), (int) length, bigEndian);
    }

    /** Moves past so many bytes, and gives them as a stretch of their own. */
    public Cursor take(long length) {
        return slice(skip(length), length);
    }

    /** Moves past so many bytes, and gives the position of the first. */
    public int skip(long length) {
        int from = index(position, length) - start;
        position += (int) length;
        return from;
    }

    /** An integer of up to eight bytes; only one of eight can come out negative. */
    public long unsignedAt(long at, int width) {
        int first = index(at, width);
        long value = 0;
        for (int i = 0; i < width; i++) {
            value = (value << 8) | (bytes[first + (bigEndian ? i : width - 1 - i)] & 0xff);
        }
        return value;
    }

    public long signedAt(long at, int width) {
        int spare = Long.SIZE - Byte.SIZE * width;
        return (unsignedAt(at, width) << spare) >> spare;
    }

    public int byteAt(long at) {
        return bytes[index(at, 1)] & 0xff;
    }

    public double doubleAt(long at) {
        return Double.longBitsToDouble(unsignedAt(at, Double.BYTES));
    }

    public long unsigned(int width) {
        return unsignedAt(skip(width), width);
    }

    public int nextByte() {
        return byteAt(skip(1));
    }

    public int nextInt() {
        return (int) unsigned(Integer.BYTES);
    }

    public byte[] copy() {
        return Arrays.copyOfRange(bytes, start, start + size);
    }

    public void copyTo(byte[] target, int at) {
        Damage.unless(size <= target.length - at, "it unpacks to more than it declares");
        System.arraycopy(bytes, start, target, at, size);
    }

    /** The bytes before the first zero. */
    public byte[] terminated() {
        int end = start;
        while (end < start + size && bytes[end] != 0) {
            end++;
        }
        return Arrays.copyOfRange(bytes, start, end);
    }

    /** The bytes without the spaces and zeros that fill their field. */
    public byte[] unpadded() {
        int end = start + size;
        while (end > start && (bytes[end - 1] == ' ' || bytes[end - 1] == 0)) {
            end--;
        }
        return Arrays.copyOfRange(bytes, start, end);
    }

    /** A keyword or key, with one character for each byte and no padding. */
    public String keyword() {
        return new String(unpadded(), StandardCharsets.ISO_8859_1);
    }

    public boolean holdsAt(long at, String mark) {
        boolean same = at >= 0 && at <= size - mark.length();
        for (int i = 0; same && i < mark.length(); i++) {
            same = byteAt(at + i) == mark.charAt(i);
        }
        return same;
    }

    /** Moves past a mark if it is next. */
    public boolean accept(String mark) {
        boolean found = holdsAt(position, mark);
        position += found ? mark.length() : 0;
        return found;
    }

    public void expect(String mark) {
        Damage.unless(take(mark.length()).holdsAt(0, mark), "a section is not where it should be");
    }

    public InputStream stream() {
        return new ByteArrayInputStream(bytes, start, size);
    }

    private int index(long at, long length) {
        Damage.unless(at >= 0 && length >= 0 && at <= size - length, "a part of it ends too soon");
        return start + (int) at;
    }
}
