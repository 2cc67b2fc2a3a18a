package dev.dusky.internal.arrays;

import java.util.Arrays;

/**
 * The positions of an array, grouped by their values.
 *
 * @param starts where each value's positions begin in {@code members}, and at last their total
 * @param members the positions, increasing within each value
 */
public record Buckets(int[] starts, int[] members) {
    /** Groups positions by keys below {@code count}; a negative key is left out. */
    public static Buckets of(int[] keys, int count) {
        int[] starts = new int[count + 1];
        for (int key : keys) {
            if (key >= 0) {
                starts[key + 1]++;
            }
        }
        for (int key = 0; key < count; key++) {
            starts[key + 1] += starts[key];
        }
        int[] next = Arrays.copyOf(starts, count);
        int[] members = new int[starts[count]];
        for (int position = 0; position < keys.length; position++) {
            if (keys[position] >= 0) {
                members[next[keys[position]]++] = position;
            }
        }
        return new Buckets(starts, members);
    }

    public int count() {
        return starts.length - 1;
    }

    public int[] bucket(int key) {
        return Arrays.copyOfRange(members, starts[key], starts[key + 1]);
    }
}
