package dev.dusky.internal.arrays;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the blocks of a matrix: small sets of sparse columns, such that no two sets share a row. A factor's indicators
 * make one block for each level, and its interactions join them.
 */
final class ColumnBlocks {
    /** A block is stored whole on its own rows, so its columns multiply the memory. */
    private static final int WIDEST = 32;

    private final List<MatrixColumn> columns;
    /** Null for a row in no block. */
    private final @Nullable Block[] ofRows;

    private final Set<Block> blocks = new LinkedHashSet<>();

    /** Its columns' positions, and the one among them that has an entry in each of its rows. */
    static final class Block {
        final SortedSet<Integer> members = new TreeSet<>();
        final MatrixColumn outline;

        Block(MatrixColumn outline) {
            this.outline = outline;
        }
    }

    private ColumnBlocks(List<MatrixColumn> columns) {
        this.columns = columns;
        ofRows = new Block[columns.get(0).length()];
    }

    /** The widest term sets the blocks. Columns that cut across them, and those with no entry, are in none. */
    static List<Block> of(List<MatrixColumn> columns) {
        ColumnBlocks found = new ColumnBlocks(columns);
        List<Integer> widest = found.longestDisjointRun();
        widest.forEach(found::join);
        Set<Integer> placed = new HashSet<>(widest);
        IntStream.range(0, columns.size())
                .filter(j -> found.isCandidate(j) && !placed.contains(j))
                .boxed()
                .sorted(Comparator.comparingInt(j -> columns.get(j).entryCount()))
                .forEachOrdered(found::join);
        return List.copyOf(found.blocks);
    }

    private boolean isCandidate(int j) {
        return columns.get(j).isSparse() && columns.get(j).entryCount() > 0;
    }

    private List<Integer> longestDisjointRun() {
        int[] latest = new int[ofRows.length];
        Arrays.fill(latest, -1);
        int bestStart = 0;
        int bestEnd = 0;
        for (int j = 0, start = 0; j < columns.size(); j++) {
            MatrixColumn column = columns.get(j);
            start = column.isSparse() ? start : j + 1;
            for (int entry = 0; column.isSparse() && entry < column.entryCount(); entry++) {
                start = Math.max(start, latest[column.row(entry)] + 1);
                latest[column.row(entry)] = j;
            }
            if (j + 1 - start > bestEnd - bestStart) {
                bestStart = start;
                bestEnd = j + 1;
            }
        }
        return IntStream.range(bestStart, bestEnd)
                .filter(this::isCandidate)
                .boxed()
                .toList();
    }

    /** A column joins the block that it lies within, or makes one of all that lie within it. */
    private void join(int j) {
        MatrixColumn column = columns.get(j);
        Set<Block> met = new LinkedHashSet<>();
        int shared = 0;
        int width = 1;
        for (int entry = 0; entry < column.entryCount() && width <= WIDEST; entry++) {
            Block block = ofRows[column.row(entry)];
            if (block != null) {
                shared++;
                width += met.add(block) ? block.members.size() : 0;
            }
        }
        if (width > WIDEST) {
            return;
        }
        if (met.size() == 1 && shared == column.entryCount()) {
            met.iterator().next().members.add(j);
        } else if (shared
                == met.stream().mapToInt(block -> block.outline.entryCount()).sum()) {
            Block merged = new Block(column);
            merged.members.add(j);
            met.forEach(block -> merged.members.addAll(block.members));
            blocks.removeAll(met);
            blocks.add(merged);
            for (int entry = 0; entry < column.entryCount(); entry++) {
                ofRows[column.row(entry)] = merged;
            }
        }
    }
}
