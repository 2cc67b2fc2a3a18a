package dev.dusky.numerics.linear;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A fill-reducing order, by the approximate minimum degree method of Amestoy, Davis and Duff (1996). An eliminated node
 * becomes an element, the clique of its neighbours; nodes with the same neighbours merge and are eliminated together.
 */
public final class MinimumDegree {
    private static final int NONE = -1;
    private static final int[] EMPTY = {};

    /** A live node's neighbours, or an element's members. */
    private final int[][] nodes;

    private final int[] nodeCounts;
    private final int[][] elements;
    private final int[] elementCounts;
    /** How many nodes a live node stands for; zero once merged or eliminated. */
    private final int[] weights;
    /** The weight of an element's members; zero once absorbed. */
    private final int[] elementWeights;

    private final int[] outside;
    private final int[] marks;
    private final int[] nextMerged;
    private final int[] lastMerged;
    private final int[] degrees;
    private final DegreeLists queue;
    private final int[] clique;
    private final int[] order;
    private int ordered;
    private int remaining;
    private int mark;

    private MinimumDegree(int[][] neighbours) {
        int size = neighbours.length;
        nodes = neighbours;
        nodeCounts = Arrays.stream(neighbours).mapToInt(list -> list.length).toArray();
        elements = new int[size][];
        Arrays.fill(elements, EMPTY);
        elementCounts = new int[size];
        weights = new int[size];
        elementWeights = new int[size];
        outside = new int[size];
        marks = new int[size];
        nextMerged = new int[size];
        Arrays.fill(nextMerged, NONE);
        lastMerged = IntStream.range(0, size).toArray();
        degrees = new int[size];
        queue = new DegreeLists(size);
        clique = new int[size];
        order = new int[size];
    }

    /**
     * Orders the nodes of a graph whose edges are each listed once; an edge from a node to itself is ignored.
     *
     * @param first nodes to eliminate before all others; no two may be neighbours
     */
    public static int[] order(int size, int[] from, int[] to, IntPredicate first) {
        int[] counts = new int[size];
        for (int edge = 0; edge < from.length; edge++) {
            if (from[edge] != to[edge]) {
                counts[from[edge]]++;
                counts[to[edge]]++;
            }
        }
        int[][] neighbours = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
        for (int edge = 0; edge < from.length; edge++) {
            if (from[edge] != to[edge]) {
                neighbours[from[edge]][--counts[from[edge]]] = to[edge];
                neighbours[to[edge]][--counts[to[edge]]] = from[edge];
            }
        }
        return new MinimumDegree(neighbours).run(first);
    }

    private int[] run(IntPredicate first) {
        int size = order.length;
        // Nodes with very many neighbours would make the search quadratic, and belong last anyway.
        IntPredicate crowded = node -> !first.test(node) && nodeCounts[node] > Math.max(16, 10 * Math.sqrt(size));
        int[] last = IntStream.range(0, size)
                .filter(crowded)
                .boxed()
                .sorted(Comparator.comparingInt(node -> nodeCounts[node]))
                .mapToInt(node -> node)
                .toArray();
        IntStream.range(0, size).filter(first.or(crowded).negate()).forEach(node -> weights[node] = 1);
        remaining = Arrays.stream(weights).sum();
        for (int node = 0; node < size; node++) {
            if (first.test(node)) {
                eliminateAtOnce(node);
            }
        }
        for (int node = size - 1; node >= 0; node--) {
            if (weights[node] > 0) {
                keepLive(node);
                degrees[node] = Math.min(remaining - 1, degrees[node] + nodeCounts[node]);
                queue.add(node, degrees[node]);
            }
        }
        while (remaining > 0) {
            eliminate(queue.removeLeast());
        }
        System.arraycopy(last, 0, order, ordered, last.length);
        return order;
    }

    private void eliminateAtOnce(int node) {
        order[ordered++] = node;
        keepLive(node);
        int count = nodeCounts[node];
        if (count > 1) {
            elementWeights[node] = count;
            for (int i = 0; i < count; i++) {
                int member = nodes[node][i];
                addElement(member, node);
                degrees[member] = Math.min(remaining, degrees[member] + count - 1);
            }
        }
    }

    private void eliminate(int pivot) {
        emit(pivot);
        mark++;
        int count = gather(pivot, 0);
        for (int i = 0; i < elementCounts[pivot]; i++) {
            int element = elements[pivot][i];
            if (elementWeights[element] > 0) {
                count = gather(element, count);
                absorb(element);
            }
        }
        measureOutside(count);
        long[] signatures = new long[count];
        int live = 0;
        for (int i = 0; i < count; i++) {
            int node = clique[i];
            int signature = prune(node);
            if (nodeCounts[node] == 0 && elementCounts[node] == 0) {
                emit(node);
            } else {
                addElement(node, pivot);
                signatures[live++] = (long) signature << 32 | node;
            }
        }
        mergeTwins(Arrays.copyOf(signatures, live));
        nodes[pivot] = Arrays.copyOf(clique, count);
        nodeCounts[pivot] = count;
        keepLive(pivot);
        for (int i = 0; i < nodeCounts[pivot]; i++) {
            elementWeights[pivot] += weights[nodes[pivot][i]];
        }
        for (int i = 0; i < nodeCounts[pivot]; i++) {
            int node = nodes[pivot][i];
            degrees[node] = Math.min(degrees[node] + elementWeights[pivot], remaining) - weights[node];
            queue.add(node, degrees[node]);
        }
    }

    /** Adds the live, unmarked nodes of a list to the new clique. */
    private int gather(int owner, int gathered) {
        int count = gathered;
        for (int i = 0; i < nodeCounts[owner]; i++) {
            int node = nodes[owner][i];
            if (weights[node] > 0 && marks[node] != mark) {
                marks[node] = mark;
                clique[count++] = node;
                queue.remove(node, degrees[node]);
            }
        }
        return count;
    }

    /** Finds, for each element that touches the clique, the weight of its members outside it. */
    private void measureOutside(int count) {
        for (int i = 0; i < count; i++) {
            int node = clique[i];
            for (int j = 0; j < elementCounts[node]; j++) {
                int element = elements[node][j];
                if (marks[element] != mark) {
                    marks[element] = mark;
                    outside[element] = elementWeights[element];
                }
                outside[element] -= weights[node];
            }
        }
    }

    /** Drops what the clique makes redundant, bounds the degree outside it, and returns a hash of what is left. */
    private int prune(int node) {
        long degree = 0;
        int signature = 0;
        int kept = 0;
        for (int j = 0; j < elementCounts[node]; j++) {
            int element = elements[node][j];
            if (elementWeights[element] > 0 && outside[element] > 0) {
                elements[node][kept++] = element;
                degree += outside[element];
                signature += element;
            } else {
                absorb(element);
            }
        }
        elementCounts[node] = kept;
        kept = 0;
        for (int j = 0; j < nodeCounts[node]; j++) {
            int other = nodes[node][j];
            if (weights[other] > 0 && marks[other] != mark) {
                nodes[node][kept++] = other;
                degree += weights[other];
                signature += other;
            }
        }
        nodeCounts[node] = kept;
        degrees[node] = (int) Math.min(degrees[node], degree);
        return signature;
    }

    private void mergeTwins(long[] signatures) {
        Arrays.sort(signatures);
        for (int i = 0; i < signatures.length; i++) {
            int node = (int) signatures[i];
            for (int j = i + 1;
                    weights[node] > 0 && j < signatures.length && signatures[j] >> 32 == signatures[i] >> 32;
                    j++) {
                int other = (int) signatures[j];
                if (weights[other] > 0
                        && sameSet(nodes, nodeCounts, node, other)
                        && sameSet(elements, elementCounts, node, other)) {
                    weights[node] += weights[other];
                    weights[other] = 0;
                    nextMerged[lastMerged[node]] = other;
                    lastMerged[node] = lastMerged[other];
                }
            }
        }
    }

    private boolean sameSet(int[][] lists, int[] counts, int node, int other) {
        if (counts[node] != counts[other]) {
            return false;
        }
        mark++;
        for (int i = 0; i < counts[node]; i++) {
            marks[lists[node][i]] = mark;
        }
        return Arrays.stream(lists[other], 0, counts[other]).allMatch(member -> marks[member] == mark);
    }

    private void emit(int node) {
        remaining -= weights[node];
        weights[node] = 0;
        for (int merged = node; merged != NONE; merged = nextMerged[merged]) {
            order[ordered++] = merged;
        }
    }

    private void absorb(int element) {
        elementWeights[element] = 0;
        nodes[element] = EMPTY;
        nodeCounts[element] = 0;
    }

    private void keepLive(int owner) {
        int kept = 0;
        for (int i = 0; i < nodeCounts[owner]; i++) {
            if (weights[nodes[owner][i]] > 0) {
                nodes[owner][kept++] = nodes[owner][i];
            }
        }
        nodeCounts[owner] = kept;
    }

    private void addElement(int node, int element) {
        if (elementCounts[node] == elements[node].length) {
            elements[node] = Arrays.copyOf(elements[node], 2 * elementCounts[node] + 2);
        }
        elements[node][elementCounts[node]++] = element;
    }
}
