package dev.dusky.numerics.linear;

import java.util.Arrays;

/** A priority queue of nodes by degree: a doubly linked list for each degree. */
final class DegreeLists {
    private static final int NONE = -1;

    private final int[] heads;
    private final int[] next;
    private final int[] previous;
    private int least;

    DegreeLists(int size) {
        heads = new int[size + 1];
        Arrays.fill(heads, NONE);
        next = new int[size];
        previous = new int[size];
    }

    void add(int node, int degree) {
        next[node] = heads[degree];
        previous[node] = NONE;
        if (next[node] != NONE) {
            previous[next[node]] = node;
        }
        heads[degree] = node;
        least = Math.min(least, degree);
    }

    void remove(int node, int degree) {
        if (previous[node] == NONE) {
            heads[degree] = next[node];
        } else {
            next[previous[node]] = next[node];
        }
        if (next[node] != NONE) {
            previous[next[node]] = previous[node];
        }
    }

    int removeLeast() {
        while (heads[least] == NONE) {
            least++;
        }
        int node = heads[least];
        remove(node, least);
        return node;
    }
}
