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
        if (size == ends.length) {
            ends = Arrays.copyOf(ends, size + size / 2 + 4);
        }
        ends[size++] = characters.append(text).length();
        return true;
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

    /** Gives back the room that was kept for more texts. */
    public PackedTexts trimmed() {
        characters.trimToSize();
        ends = ends.length == size ? ends : Arrays.copyOf(ends, size);
        return this;
    }

    /** The number of characters in all the texts. */
    public int length() {
        return characters.length();
    }

    /** Whether any text holds any of the characters. */
    public boolean holdsAny(String wanted) {
        // A string is searched many times faster than a builder.
        String all = characters.toString();
        return wanted.chars().anyMatch(character -> all.indexOf(character) >= 0);
    }
}
