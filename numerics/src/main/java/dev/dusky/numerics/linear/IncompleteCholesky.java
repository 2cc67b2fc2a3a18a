package dev.dusky.numerics.linear;

import dev.dusky.internal.arrays.Buckets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The pattern of a triangular T for which T T' is a sparse matrix, or near it. Where the exact factor would fill in too
 * much, T keeps only the matrix's own entries, so that its cost stays in proportion to theirs. Immutable.
 */
public final class IncompleteCholesky {
    /** The multiply-adds for each entry of the matrix, and in all, up to which the factor is exact. */
    private static final double AFFORDABLE_EACH = 200;

    private static final double AFFORDABLE = 2e7;

    /** Whether nothing is left out. */
    public final boolean isExact;

    /** The matrix's row at each place, and the reverse. */
    private final int[] order;

    private final int[] places;

    /** By column: the places of its entries, in order, with the diagonal first. */
    private final int[] starts;

    private final int[] below;

    /** Where each of the matrix's entries goes; -1 above the diagonal. */
    private final int[] targets;

    /** Analyses a pattern, to be eliminated in the order given. */
    public IncompleteCholesky(int[] rows, int[] columns, int[] order) {
        this.order = order;
        places = new int[order.length];
        IntStream.range(0, order.length).forEach(place -> places[order[place]] = place);
        isExact = SparseCholesky.predictedCost(rows, columns, order)
                <= Math.max(AFFORDABLE, AFFORDABLE_EACH * rows.length);
        int[] low = IntStream.range(0, rows.length)
                .map(entry -> rows[entry] < columns[entry] ? -1 : Math.min(places[rows[entry]], places[columns[entry]]))
                .toArray();
        IntUnaryOperator high = entry -> Math.max(places[rows[entry]], places[columns[entry]]);
        Buckets own = Buckets.of(low, order.length);
        List<List<int[]>> children =
                Stream.<List<int[]>>generate(ArrayList::new).limit(order.length).toList();
        IntStream.Builder all = IntStream.builder();
        starts = new int[order.length + 1];
        for (int column = 0; column < order.length; column++) {
            // An exact column also has the entries of those whose first entry below the diagonal is in its row.
            int[] entries = IntStream.concat(
                            Arrays.stream(own.bucket(column)).map(high),
                            children.get(column).stream().flatMapToInt(child -> Arrays.stream(child, 1, child.length)))
                    .sorted()
                    .distinct()
                    .toArray();
            children.get(column).clear();
            if (isExact && entries.length > 1) {
                children.get(entries[1]).add(entries);
            }
            Arrays.stream(entries).forEach(all);
            starts[column + 1] = starts[column] + entries.length;
        }
        below = all.build().toArray();
        targets = IntStream.range(0, rows.length)
                .map(entry -> low[entry] < 0
                        ? -1
                        : Arrays.binarySearch(
                                below, starts[low[entry]], starts[low[entry] + 1], high.applyAsInt(entry)))
                .toArray();
    }

    /** The matrix's row that is eliminated at a place. */
    public int rowAt(int place) {
        return order[place];
    }

    /**
     * Null if a pivot is not positive.
     *
     * @param raise the share by which the diagonal is raised first, from a place on
     */
    public @Nullable Factor factor(double[] entries, double raise, int from) {
        double[] values = new double[below.length];
        for (int entry = 0; entry < entries.length; entry++) {
            if (targets[entry] >= 0) {
                values[targets[entry]] += entries[entry];
            }
        }
        IntStream.range(from, order.length).forEach(column -> values[starts[column]] *= 1 + raise);
        for (int column = 0; column < order.length; column++) {
            double pivot = Math.sqrt(values[starts[column]]);
            if (!(pivot > 0 && Double.isFinite(pivot))) {
                return null;
            }
            for (int at = starts[column]; at < starts[column + 1]; at++) {
                values[at] /= pivot;
            }
            for (int at = starts[column] + 1; at < starts[column + 1]; at++) {
                eliminate(values, at, starts[column + 1]);
            }
        }
        return new Factor(values);
    }

    /** Takes a multiple of the rest of a column from the column of one of its rows, where that has entries. */
    private void eliminate(double[] values, int first, int end) {
        int target = starts[below[first]];
        int limit = starts[below[first] + 1];
        for (int at = first; at < end && target < limit; at++) {
            int found = below[target] == below[at] ? target : Arrays.binarySearch(below, target, limit, below[at]);
            if (found >= 0) {
                values[found] -= values[first] * values[at];
            }
            target = found >= 0 ? found + 1 : -found - 1;
        }
    }

    /** One T. Standard vectors are in the order of elimination, and others in the matrix's own. */
    public final class Factor {
        private final double[] values;

        private Factor(double[] values) {
            this.values = values;
        }

        public double pivot(int place) {
            return values[starts[place]];
        }

        /** That of T. */
        public double logDeterminant() {
            return IntStream.range(0, order.length)
                    .mapToDouble(place -> Math.log(pivot(place)))
                    .sum();
        }

        /** The inverse of T times a vector. */
        public double[] standardise(double[] side) {
            double[] standard = Matrices.select(side, order);
            for (int column = 0; column < standard.length; column++) {
                double solved = standard[column] / values[starts[column]];
                standard[column] = solved;
                for (int at = starts[column] + 1; at < starts[column + 1]; at++) {
                    standard[below[at]] -= values[at] * solved;
                }
            }
            return standard;
        }

        /** The inverse of T' times a vector, which it overwrites. */
        public double[] correlate(double[] standard) {
            for (int column = standard.length - 1; column >= 0; column--) {
                double sum = standard[column];
                for (int at = starts[column] + 1; at < starts[column + 1]; at++) {
                    sum -= values[at] * standard[below[at]];
                }
                standard[column] = sum / values[starts[column]];
            }
            return Matrices.select(standard, places);
        }

        /** T' times a vector, which undoes {@link #correlate}. */
        public double[] decorrelate(double[] vector) {
            double[] standard = new double[vector.length];
            for (int column = 0; column < standard.length; column++) {
                for (int at = starts[column]; at < starts[column + 1]; at++) {
                    standard[column] += values[at] * vector[order[below[at]]];
                }
            }
            return standard;
        }
    }
}
