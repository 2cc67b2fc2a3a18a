package dev.dusky.numerics.linear;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.arrays.Buckets;
import dev.dusky.internal.resources.Room;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Where a Cholesky factor's entries lie. Sparse columns come first; then each connected component may end in a dense
 * block, which starts where dense arithmetic becomes the cheaper.
 */
final class FactorPattern {
    private static final int NONE = -1;

    /** A smaller dense block is too short for its loops to be vectorised. */
    private static final int SMALLEST_DENSE = 16;
    /** The cost of an indexed multiply-add relative to a vectorised one. */
    private static final double SPARSE_COST = 8;

    /** The place in the factor of each row of the matrix. */
    final int[] places;
    /** The number of sparse columns. */
    final int sparseCount;
    /** Where each dense block starts, and at last the order of the matrix. */
    final int[] denseStarts;
    /** Where each sparse column starts in {@link #rowIndices}; its diagonal entry is first. */
    final int[] columnStarts;
    /** Where each sparse column's rows in a dense block start. */
    final int[] denseFrom;

    /** Where those of its entries end that are not also among a block's {@link FullColumns}. */
    final int[] indexedEnds;

    final int[] rowIndices;
    /** The work of one factorisation, in vectorised multiply-adds. */
    final double cost;

    FactorPattern(int[] rows, int[] columns, int[] order) {
        int size = order.length;
        Tree tree = Tree.of(rows, columns, order);
        int[] parents = tree.parents;
        int[] counts = tree.counts;
        List<int[]> widest = denseBlocks(parents, counts);
        List<int[]> blocks =
                widest.stream().map(block -> narrowed(block, parents, counts)).toList();
        int[] moved = new int[size];
        sparseCount = size - blocks.stream().mapToInt(block -> block.length).sum();
        denseStarts = new int[blocks.size() + 1];
        denseStarts[0] = sparseCount;
        Arrays.fill(moved, NONE);
        for (int b = 0; b < blocks.size(); b++) {
            int[] block = blocks.get(b);
            for (int i = 0; i < block.length; i++) {
                moved[block[i]] = denseStarts[b] + i;
            }
            denseStarts[b + 1] = denseStarts[b] + block.length;
        }
        columnStarts = new int[sparseCount + 1];
        long stored = 0;
        int next = 0;
        for (int rank = 0; rank < size; rank++) {
            if (moved[rank] == NONE) {
                moved[rank] = next++;
                stored += counts[rank] + 1;
                columnStarts[next] = (int) stored;
            }
        }
        cost = cost(counts, widest);
        requireMemory(stored, blocks);
        places = Arrays.stream(tree.ranks).map(rank -> moved[rank]).toArray();
        int[] movedParents = new int[size];
        for (int rank = 0; rank < size; rank++) {
            movedParents[moved[rank]] = parents[rank] == NONE ? NONE : moved[parents[rank]];
        }
        rowIndices = new int[(int) stored];
        denseFrom = new int[sparseCount];
        fillRows(Lower.of(rows, columns, places), movedParents);
        indexedEnds = new int[sparseCount];
        for (int column = 0; column < sparseCount; column++) {
            indexedEnds[column] = filledBlock(column) < 0 ? columnStarts[column + 1] : denseFrom[column];
        }
    }

    /** The dense block of whose rows a sparse column fills at least half; -1 if there is none. */
    int filledBlock(int column) {
        int count = columnStarts[column + 1] - denseFrom[column];
        if (count < SMALLEST_DENSE) {
            return NONE;
        }
        int found = Arrays.binarySearch(denseStarts, rowIndices[denseFrom[column]]);
        int block = found >= 0 ? found : -found - 2;
        return 2 * count >= denseStarts[block + 1] - denseStarts[block] ? block : NONE;
    }

    /** A block's truly dense end, if the columns before it are much cheaper as {@link FullColumns}; else all of it. */
    private static int[] narrowed(int[] block, int[] parents, int[] counts) {
        int size = 0;
        while (size < block.length && counts[block[block.length - 1 - size]] == size) {
            size++;
        }
        // A column's entries outside that end lie on its path up the elimination tree.
        int[] depths = new int[block.length - size];
        double cost = denseCost(size);
        for (int k = depths.length - 1; k >= 0; k--) {
            int above = Arrays.binarySearch(block, parents[block[k]]);
            depths[k] = above < depths.length ? depths[above] + 1 : 0;
            int count = counts[block[k]];
            cost += 2 * (count - depths[k]) >= size
                    ? size * (size / 2.0) + SPARSE_COST * depths[k] * count
                    : sparseCost(count);
        }
        return size >= SMALLEST_DENSE && cost < 0.7 * denseCost(block.length)
                ? Arrays.copyOfRange(block, depths.length, block.length)
                : block;
    }

    static double predictedCost(int[] rows, int[] columns, int[] order) {
        Tree tree = Tree.of(rows, columns, order);
        return cost(tree.counts, denseBlocks(tree.parents, tree.counts));
    }
    /** The index in {@link #rowIndices} of an entry of a sparse column. */
    int position(int row, int column) {
        return Arrays.binarySearch(rowIndices, columnStarts[column], columnStarts[column + 1], row);
    }

    private void fillRows(Lower lower, int[] parents) {
        int[] next = new int[sparseCount];
        for (int column = 0; column < sparseCount; column++) {
            rowIndices[columnStarts[column]] = column;
            next[column] = columnStarts[column] + 1;
            denseFrom[column] = next[column];
        }
        lower.forEachEntry(parents, sparseCount, (row, column) -> {
            rowIndices[next[column]++] = row;
            if (row < sparseCount) {
                denseFrom[column] = next[column];
            }
        });
    }

    private static List<int[]> denseBlocks(int[] parents, int[] counts) {
        int[] roots = new int[parents.length];
        for (int node = parents.length - 1; node >= 0; node--) {
            roots[node] = parents[node] == NONE ? node : roots[parents[node]];
        }
        Buckets components = Buckets.of(roots, roots.length);
        List<int[]> blocks = new ArrayList<>();
        for (int root = 0; root < roots.length; root++) {
            int end = components.starts()[root + 1];
            int best = 0;
            double bestSaving = 0;
            double sparse = 0;
            for (int size = 1; size <= end - components.starts()[root]; size++) {
                sparse += sparseCost(counts[components.members()[end - size]]);
                if (size >= SMALLEST_DENSE && sparse - denseCost(size) > bestSaving) {
                    best = size;
                    bestSaving = sparse - denseCost(size);
                }
            }
            if (best > 0) {
                blocks.add(Arrays.copyOfRange(components.members(), end - best, end));
            }
        }
        return blocks;
    }

    private static double cost(int[] counts, List<int[]> blocks) {
        ToDoubleFunction<IntStream> asSparse =
                nodes -> nodes.mapToDouble(node -> sparseCost(counts[node])).sum();
        return asSparse.applyAsDouble(IntStream.range(0, counts.length))
                + blocks.stream()
                        .mapToDouble(block -> denseCost(block.length) - asSparse.applyAsDouble(Arrays.stream(block)))
                        .sum();
    }

    private static double sparseCost(int count) {
        return SPARSE_COST * count * (count + 1.0) / 2;
    }

    private static double denseCost(double size) {
        return size * size * (size / 6 + 4);
    }

    private static void requireMemory(long stored, List<int[]> blocks) {
        // The factor and the inverse: 28 bytes a sparse entry with its indices, and 1.5 squares of doubles a block.
        double bytes = 28.0 * stored
                + blocks.stream()
                        .mapToDouble(block -> 12.0 * block.length * block.length)
                        .sum();
        if (stored > Integer.MAX_VALUE - 8) {
            throw new InputException(
                    Code.TOO_LARGE,
                    "The random effects are so widely linked that their factor has " + stored
                            + " entries, more than an array holds.");
        }
        Room.require(bytes, "Factoring random effects that are so widely linked");
    }

    /** Each row's rank in the order; and by rank, the elimination tree and the entries below each diagonal. */
    private record Tree(int[] ranks, int[] parents, int[] counts) {
        static Tree of(int[] rows, int[] columns, int[] order) {
            int[] ranks = new int[order.length];
            for (int rank = 0; rank < order.length; rank++) {
                ranks[order[rank]] = rank;
            }
            Lower lower = Lower.of(rows, columns, ranks);
            int[] parents = lower.eliminationTree();
            int[] counts = new int[order.length];
            lower.forEachEntry(parents, order.length, (row, column) -> counts[column]++);
            return new Tree(ranks, parents, counts);
        }
    }

    private interface EntryVisitor {
        void visit(int row, int column);
    }

    /** The strict lower triangle of a permuted matrix, by rows. */
    private record Lower(int[] starts, int[] columns) {
        static Lower of(int[] rows, int[] columns, int[] places) {
            int[] keys = new int[rows.length];
            Arrays.setAll(
                    keys,
                    entry -> rows[entry] > columns[entry]
                            ? Math.max(places[rows[entry]], places[columns[entry]])
                            : NONE);
            Buckets byRow = Buckets.of(keys, places.length);
            return new Lower(
                    byRow.starts(),
                    Arrays.stream(byRow.members())
                            .map(entry -> Math.min(places[rows[entry]], places[columns[entry]]))
                            .toArray());
        }

        /** Liu's algorithm, with path compression. */
        int[] eliminationTree() {
            int[] parents = new int[starts.length - 1];
            Arrays.fill(parents, NONE);
            int[] ancestors = parents.clone();
            for (int row = 0; row < parents.length; row++) {
                for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
                    int node = columns[entry];
                    while (node != NONE && node != row) {
                        int above = ancestors[node];
                        ancestors[node] = row;
                        if (above == NONE) {
                            parents[node] = row;
                        }
                        node = above;
                    }
                }
            }
            return parents;
        }

        /** Visits the factor's entries left of a column, by rows: each row's are paths up the elimination tree. */
        void forEachEntry(int[] parents, int columnLimit, EntryVisitor visitor) {
            int[] seen = new int[parents.length];
            Arrays.fill(seen, NONE);
            for (int row = 0; row < parents.length; row++) {
                seen[row] = row;
                for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
                    for (int node = columns[entry]; node < columnLimit && seen[node] != row; node = parents[node]) {
                        seen[node] = row;
                        visitor.visit(row, node);
                    }
                }
            }
        }
    }
}
