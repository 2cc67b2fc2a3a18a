package dev.dusky.reml;

import dev.dusky.numerics.linear.DenseCholesky;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The covariance of two different trials, at given cell means and variances. Each distinct one is computed once. */
abstract class PairCovariance {
    final CellLayout layout;
    final double[] means;
    final double[] variances;
    private final Map<Pair, double[]> known = new LinkedHashMap<>();

    /** Two cells, the first not after the second, and the factors that the trials share. */
    record Pair(int shared, int cell, int other) {}

    /** Builds one kind of covariance. */
    interface Factory {
        PairCovariance at(CellLayout layout, double[] means, double[] variances);
    }

    PairCovariance(CellLayout layout, double[] means, double[] variances) {
        this.layout = layout;
        this.means = means;
        this.variances = variances;
    }

    /** The covariance, then its derivative in each variance. */
    abstract double[] compute(Pair pair);

    /** The covariance of a trial with one of its effects, divided by that effect's variance. */
    abstract double slope(int cell);

    /** The pairs that have been asked for, with their covariances. */
    Map<Pair, double[]> known() {
        return known;
    }

    /** The covariance matrix of a block's proportions, then its derivative in each variance. */
    List<double[][]> matrices(int[] rows) {
        List<double[][]> matrices = Stream.generate(() -> new double[rows.length][rows.length])
                .limit(variances.length + 1)
                .toList();
        for (int i = 0; i < rows.length; i++) {
            int cell = layout.cellOfRows[rows[i]];
            for (int j = 0; j <= i; j++) {
                int shared = layout.shared(rows[i], rows[j]);
                // Within a row, all pairs of trials but those of a trial with itself share every factor.
                double share = i == j ? 1 - 1 / layout.trials[rows[i]] : 1;
                if (shared != 0 && share != 0) {
                    int other = layout.cellOfRows[rows[j]];
                    double[] values = known.computeIfAbsent(
                            new Pair(shared, Math.min(cell, other), Math.max(cell, other)), this::compute);
                    for (int k = 0; k < values.length; k++) {
                        matrices.get(k)[i][j] = share * values[k];
                        matrices.get(k)[j][i] = share * values[k];
                    }
                }
            }
            matrices.get(0)[i][i] += means[cell] * (1 - means[cell]) / layout.trials[rows[i]];
        }
        return matrices;
    }

    boolean isPositiveDefinite() {
        return layout.blocks.stream()
                .allMatch(rows -> DenseCholesky.of(matrices(rows).get(0)) != null);
    }

    static boolean shares(int mask, int factor) {
        return (mask >> factor & 1) == 1;
    }
}
