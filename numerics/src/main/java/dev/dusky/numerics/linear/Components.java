package dev.dusky.numerics.linear;

import java.util.stream.IntStream;

/** The connected components of a graph. */
public final class Components {
    private Components() {}

    /** Labels each node with the least node of its component. */
    public static int[] label(int size, int[] from, int[] to) {
        int[] leaders = IntStream.range(0, size).toArray();
        for (int edge = 0; edge < from.length; edge++) {
            int first = leader(leaders, from[edge]);
            int second = leader(leaders, to[edge]);
            leaders[Math.max(first, second)] = Math.min(first, second);
        }
        for (int node = 0; node < size; node++) {
            leaders[node] = leaders[leaders[node]];
        }
        return leaders;
    }

    private static int leader(int[] leaders, int start) {
        int node = start;
        while (leaders[node] != node) {
            leaders[node] = leaders[leaders[node]];
            node = leaders[node];
        }
        return node;
    }
}
