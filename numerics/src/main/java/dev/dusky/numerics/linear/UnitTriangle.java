package dev.dusky.numerics.linear;

import dev.dusky.internal.arrays.Buckets;
import java.util.Arrays;

/**
 * A sparse triangular matrix with ones on its diagonal. It solves for one vector, or for {@link #LANES} interleaved
 * ones.
 */
final class UnitTriangle {
    /** Eight doubles are one cache line, so a scattered read serves all of them. */
    static final int LANES = 8;

    private final boolean lower;
    private final int[] starts;
    private final int[] entries;
    private final int[] columns;
    private final double[] values;
    /** From each entry's row, which is negative if the entry is not in the triangle, and its column. */
    UnitTriangle(int[] rowOfEntry, int[] columnOfEntry, int size, boolean lower) {
        this.lower = lower;
        Buckets byRow = Buckets.of(rowOfEntry, size);
        starts = byRow.starts();
        entries = byRow.members();
        columns = Arrays.stream(entries).map(entry -> columnOfEntry[entry]).toArray();
        values = new double[entries.length];
    }
    /** Takes a matrix's entries, each times its row's and its column's scale. */
    void load(double[] matrix, double[] scales) {
        for (int row = 0; row < scales.length; row++) {
            for (int at = starts[row]; at < starts[row + 1]; at++) {
                values[at] = matrix[entries[at]] * scales[row] * scales[columns[at]];
            }
        }
    }
    /** Solves in place. */
    void solve(double[] vectors) {
        int size = starts.length - 1;
        for (int i = 0; i < size; i++) {
            int row = lower ? i : size - 1 - i;
            if (vectors.length == size) {
                substitute(row, vectors);
            } else {
                substituteLanes(row, vectors);
            }
        }
    }

    private void substitute(int row, double[] vector) {
        double sum = 0;
        for (int at = starts[row]; at < starts[row + 1]; at++) {
            sum += values[at] * vector[columns[at]];
        }
        vector[row] -= sum;
    }
    /** Written out so that the sums stay in registers. */
    private void substituteLanes(int row, double[] vectors) {
        int target = row * LANES;
        double sum0 = 0;
        double sum1 = 0;
        double sum2 = 0;
        double sum3 = 0;
        double sum4 = 0;
        double sum5 = 0;
        double sum6 = 0;
        double sum7 = 0;
        for (int at = starts[row]; at < starts[row + 1]; at++) {
            double value = values[at];
            int source = columns[at] * LANES;
            sum0 += value * vectors[source];
            sum1 += value * vectors[source + 1];
            sum2 += value * vectors[source + 2];
            sum3 += value * vectors[source + 3];
            sum4 += value * vectors[source + 4];
            sum5 += value * vectors[source + 5];
            sum6 += value * vectors[source + 6];
            sum7 += value * vectors[source + 7];
        }
        vectors[target] -= sum0;
        vectors[target + 1] -= sum1;
        vectors[target + 2] -= sum2;
        vectors[target + 3] -= sum3;
        vectors[target + 4] -= sum4;
        vectors[target + 5] -= sum5;
        vectors[target + 6] -= sum6;
        vectors[target + 7] -= sum7;
    }
}
