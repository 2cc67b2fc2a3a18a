package dev.dusky.hierarchical;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.SparseCholesky;
import dev.dusky.numerics.linear.Workers;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** Works with Z Z' + D through the sparse matrix H = Z' inverse(D) Z + I. It holds the latest Z and D. */
final class LowRankCovariance {
    private final EffectIndex index;
    private final int width;
    private final SparseCholesky cholesky;
    /** The entry of H for each row and pair of its components; the first entries are H's diagonal. */
    private final int[][] entries;

    private final int entryCount;
    private double[][] loadings = {};
    private double[] errors = {};

    /**
     * A vector r regressed on the effects.
     *
     * @param effects Z' inverse(Z Z' + D) r, the best linear predictor
     * @param scores inverse(Z Z' + D) r
     */
    record Solved(double[] effects, double[] scores) {}

    LowRankCovariance(EffectIndex index, Workers workers) {
        this.index = index;
        width = index.ofRows[0].length;
        long size = index.size;
        Map<Long, Integer> numbers = new LinkedHashMap<>();
        for (long effect = 0; effect < size; effect++) {
            numbers.put(effect * size + effect, numbers.size());
        }
        entries = new int[index.ofRows.length][width * width];
        for (int row = 0; row < entries.length; row++) {
            for (int pair = 0; pair < width * width; pair++) {
                int first = index.ofRows[row][pair / width];
                int second = index.ofRows[row][pair % width];
                entries[row][pair] = numbers.computeIfAbsent(
                        Math.max(first, second) * size + Math.min(first, second), key -> numbers.size());
            }
        }
        entryCount = numbers.size();
        cholesky = SparseCholesky.ofKeys(numbers.keySet(), index.size, workers);
    }

    /** Factors for some moments with a ridge added to D; false if they are not a valid covariance. */
    boolean factor(MarginalProblem.Moments moments, double ridge) {
        loadings = moments.loadings();
        errors = Arrays.stream(moments.errors()).map(error -> error + ridge).toArray();
        double[] values = new double[entryCount];
        Arrays.fill(values, 0, index.size, 1);
        for (int row = 0; row < errors.length; row++) {
            for (int a = 0; a < width; a++) {
                for (int b = 0; b <= a; b++) {
                    values[entries[row][a * width + b]] += loadings[row][a] * loadings[row][b] / errors[row];
                }
            }
        }
        return moments.isValid() && cholesky.factor(values) < 0;
    }

    double logDeterminant() {
        return cholesky.logDeterminant() + Arrays.stream(errors).map(Math::log).sum();
    }

    Solved solve(double[] vector) {
        double[] scores = new double[vector.length];
        Arrays.setAll(scores, row -> vector[row] / errors[row]);
        double[] effects = cholesky.solve(transposeTimes(loadings, scores));
        double[] fitted = times(loadings, effects);
        Arrays.setAll(scores, row -> scores[row] - fitted[row] / errors[row]);
        return new Solved(effects, scores);
    }

    /** t' inverse(H) t. */
    double inverseForm(double[] vector) {
        return Vectors.dot(vector, cholesky.solve(vector));
    }

    /** The entries of the inverse of H; its diagonal comes first. */
    double[] inverse() {
        return cholesky.inverse();
    }

    /** A row of Z times the inverse of H, at that row's own effects. */
    double[] rowTimesInverse(int row, double[] inverse) {
        double[] product = new double[width];
        for (int pair = 0; pair < width * width; pair++) {
            product[pair / width] += inverse[entries[row][pair]] * loadings[row][pair % width];
        }
        return product;
    }

    /** The product with a matrix that has Z's pattern and the given values. */
    double[] times(double[][] values, double[] effects) {
        double[] product = new double[values.length];
        for (int row = 0; row < product.length; row++) {
            for (int c = 0; c < width; c++) {
                product[row] += values[row][c] * effects[index.ofRows[row][c]];
            }
        }
        return product;
    }

    double[] transposeTimes(double[][] values, double[] vector) {
        double[] product = new double[index.size];
        for (int row = 0; row < vector.length; row++) {
            for (int c = 0; c < width; c++) {
                product[index.ofRows[row][c]] += values[row][c] * vector[row];
            }
        }
        return product;
    }
}
