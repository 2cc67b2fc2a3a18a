package dev.dusky.internal.tables;

import java.io.Serializable;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Objects;

/** A list of texts laid end to end, which takes a quarter of the memory of as many short strings. It only grows. */
public final class PackedTexts extends AbstractList<String> implements Serializable {
    private static final long serialVersionUID = 1L;

    private final StringBuilder characters = new StringBuilder();
    private int[] ends = {};
    private int size;

    @Override
    public boolean add(String text) {
        characters.append(text);
        end();
        return true;
    }

    /** Adds a part of a text. */
    public void add(String text, int from, int to) {
        characters.append(text, from, to);
        end();
    }

    private void end() {
        if (size == ends.length) {
            ends = Arrays.copyOf(ends, size + size / 2 + 4);
        }
        ends[size++] = characters.length();
    }

    @Override
    public String get(int index) {
        Objects.checkIndex(index, size);
        return characters.substring(index == 0 ? 0 : ends[index - 1], ends[index]);
    }

    @Override
    public int size() {
        return size;
    }

    /** Makes room for so many times the texts that there are, so that they need not be copied as they grow. */
    public void expect(double multiple) {
        characters.ensureCapacity((int) Math.min(1e9, multiple * characters.length()));
        ends = Arrays.copyOf(ends, Math.max(ends.length, (int) Math.min(1e9, multiple * size)));
    }

    /** Gives back the room that was kept for more texts, unless that is little. */
    public PackedTexts trimmed() {
        if (characters.capacity() > 1.2 * characters.length()) {
            characters.trimToSize();
        }
        ends = ends.length <= 1.2 * size ? ends : Arrays.copyOf(ends, size);
        return this;
    }

    /** The number of characters in all the texts. */
    public int length() {
        return characters.length();
    }

    /** Those of some characters that occur in any text. */
    public String held(String wanted) {
        // A string is searched many times faster than a builder.
        String all = characters.toString();
        StringBuilder found = new StringBuilder();
        wanted.chars().filter(character -> all.indexOf(character) >= 0).forEach(found::appendCodePoint);
        return found.toString();
    }
}
