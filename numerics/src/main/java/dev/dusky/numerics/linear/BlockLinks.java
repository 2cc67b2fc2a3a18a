package dev.dusky.numerics.linear;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.arrays.Buckets;
import dev.dusky.internal.resources.Room;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A pattern whose rows are gathered into blocks. A link is a pair of blocks that some entry joins, or a block with
 * itself; the filled pattern has every entry of each link, by rows, and of a block with itself the lower triangle.
 */
final class BlockLinks {
    /** Each block's first row, and at last the number of rows. */
    final int[] starts;

    final int[] blockOf;

    /** The given entries, by link. */
    final Buckets entries;

    /** Where each link starts in the filled pattern, and at last its size. */
    final int[] offsets;

    private final long[] keys;

    BlockLinks(int[] rows, int[] columns, int[] starts) {
        this.starts = starts;
        blockOf = new int[starts[blockCount()]];
        IntStream.range(0, blockCount())
                .forEach(block -> Arrays.fill(blockOf, starts[block], starts[block + 1], block));
        long[] sorted = LongStream.concat(
                        IntStream.range(0, blockCount()).mapToLong(block -> key(block, block)),
                        IntStream.range(0, rows.length).mapToLong(at -> key(blockOf[rows[at]], blockOf[columns[at]])))
                .sorted()
                .toArray();
        keys = IntStream.range(0, sorted.length)
                .filter(at -> at == 0 || sorted[at] != sorted[at - 1])
                .mapToLong(at -> sorted[at])
                .toArray();
        entries = Buckets.of(
                IntStream.range(0, rows.length)
                        .map(at -> find(blockOf[rows[at]], blockOf[columns[at]]))
                        .toArray(),
                keys.length);
        offsets = new int[keys.length + 1];
        long size = 0;
        for (int link = 0; link < keys.length; link++) {
            long height = size(down(link));
            size += down(link) == across(link) ? height * (height + 1) / 2 : height * size(across(link));
            offsets[link + 1] = (int) size;
        }
        if (size > Integer.MAX_VALUE - 8) {
            throw new InputException(
                    Code.TOO_LARGE,
                    "The places and the other effects are linked by " + size + " entries, which no"
                            + " array holds. Use fewer places.");
        }
        // The filled pattern, its analysis, two matrices on it, and the squares that a product goes through.
        Room.require(90.0 * size, "Linking " + blockOf.length + " random effects");
    }

    int blockCount() {
        return starts.length - 1;
    }

    int count() {
        return keys.length;
    }

    int size(int block) {
        return starts[block + 1] - starts[block];
    }

    /** The later of a link's blocks. */
    int down(int link) {
        return (int) (keys[link] / blockCount());
    }

    int across(int link) {
        return (int) (keys[link] % blockCount());
    }

    int find(int block, int other) {
        return Arrays.binarySearch(keys, key(block, other));
    }

    /** How many entries a row of a link has. */
    int length(int link, int row) {
        return down(link) == across(link) ? row + 1 : size(across(link));
    }

    /** Analyses the filled pattern, with the blocks in order of minimum degree. */
    SparseCholesky analyse(Workers workers) {
        int[] rows = new int[offsets[count()]];
        int[] columns = new int[rows.length];
        for (int link = 0, at = 0; link < count(); link++) {
            for (int i = 0; i < size(down(link)); i++) {
                for (int j = 0, length = length(link, i); j < length; j++, at++) {
                    rows[at] = starts[down(link)] + i;
                    columns[at] = starts[across(link)] + j;
                }
            }
        }
        int[] order = Arrays.stream(MinimumDegree.order(
                        blockCount(),
                        IntStream.range(0, count()).map(this::down).toArray(),
                        IntStream.range(0, count()).map(this::across).toArray(),
                        block -> false))
                .flatMap(block -> IntStream.range(starts[block], starts[block + 1]))
                .toArray();
        return new SparseCholesky(rows, columns, order, workers);
    }

    /** A link's part of a symmetric matrix on the filled pattern, as a rectangle. */
    double[][] unpack(double[] filled, int link) {
        double[][] block = new double[size(down(link))][size(across(link))];
        for (int i = 0, at = offsets[link]; i < block.length; at += length(link, i), i++) {
            System.arraycopy(filled, at, block[i], 0, length(link, i));
            for (int j = down(link) == across(link) ? 0 : i; j < i; j++) {
                block[j][i] = block[i][j];
            }
        }
        return block;
    }

    private long key(int block, int other) {
        return (long) Math.max(block, other) * blockCount() + Math.min(block, other);
    }
}
