package dev.dusky.numerics.linear;

import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A square root R of a dense covariance, K = R R', with R upper triangular. Immutable. */
public final class DenseRoot {
    private static final int ROWS_PER_TASK = 16;
    private static final int COLUMNS_PER_TASK = 512;

    /** Below this order, handing out tasks costs about as much as it saves. */
    private static final int PARALLEL_FROM = 192;

    /** That of the number 1. */
    static final DenseRoot ONE = Objects.requireNonNull(of(new double[][] {{1}}, Workers.SERIAL));

    /** R' and R, with their zeros. */
    private final double[][] lower;

    private final double[][] upper;
    private final DenseCholesky cholesky;
    private final Workers workers;

    private DenseRoot(double[][] lower, DenseCholesky cholesky, Workers workers) {
        this.lower = lower;
        this.cholesky = cholesky;
        this.workers = lower.length < PARALLEL_FROM ? Workers.SERIAL : workers;
        upper = Matrices.transpose(lower);
    }

    /**
     * Takes over a square array that holds the lower triangle of K and zeros; null if K is not positive definite.
     */
    public static @Nullable DenseRoot of(double[][] triangle, Workers workers) {
        DenseCholesky cholesky = new DenseCholesky(triangle, workers);
        return cholesky.factor() < 0 ? new DenseRoot(triangle, cholesky, workers) : null;
    }

    public int size() {
        return lower.length;
    }

    /** A row of R, which is zero left of the diagonal. Not a copy. */
    public double[] row(int index) {
        return upper[index];
    }

    /** R v. */
    public double[] times(double[] vector) {
        double[] product = new double[size()];
        Arrays.setAll(product, i -> Vectors.dot(upper[i], vector, i, product.length));
        return product;
    }

    /** R'v. */
    public double[] transposeTimes(double[] vector) {
        double[] product = new double[size()];
        Arrays.setAll(product, i -> Vectors.dot(lower[i], vector, i + 1));
        return product;
    }

    /** The inverse of R times a vector, in place. */
    public double[] standardise(double[] vector) {
        return cholesky.standardise(vector);
    }

    /** The inverse of K times a vector, in place. */
    public double[] solve(double[] vector) {
        return cholesky.solve(vector);
    }

    /** R M. */
    double[][] times(double[][] matrix) {
        int width = matrix[0].length;
        double[][] product = new double[size()][width];
        inTiles((from, to) -> new Tile(product, from, to).add(1, upper, matrix, from, size(), k -> 0, width));
        return product;
    }

    /**
     * R'M.
     *
     * @param firsts for each row of M, a column left of which it is zero
     * @param lowerOnly whether only the lower triangle is wanted
     */
    double[][] transposeTimes(double[][] matrix, int[] firsts, boolean lowerOnly) {
        int width = matrix[0].length;
        double[][] product = new double[size()][width];
        inTiles((from, to) ->
                new Tile(product, from, to).add(1, lower, matrix, 0, to, k -> firsts[k], lowerOnly ? to : width));
        return product;
    }

    /** Overwrites the upper triangle of a square M with that of the inverse of R' times M, and spoils the rest. */
    void solveTransposedAbove(double[][] matrix) {
        workers.run((size() + COLUMNS_PER_TASK - 1) / COLUMNS_PER_TASK, task -> {
            int end = size() - task * COLUMNS_PER_TASK;
            for (int from = 0; from < end; from += ROWS_PER_TASK) {
                int to = Math.min(end, from + ROWS_PER_TASK);
                int first = Math.max(from, end - COLUMNS_PER_TASK);
                new Tile(matrix, from, to).add(-1, lower, matrix, 0, from, k -> first, end);
                for (int i = from; i < to; i++) {
                    for (int k = from; k < i; k++) {
                        Vectors.add(matrix[i], -lower[i][k], matrix[k], first, end);
                    }
                    for (int j = first; j < end; j++) {
                        matrix[i][j] /= lower[i][i];
                    }
                }
            }
        });
    }

    private void inTiles(Workers.RowTask task) {
        workers.run(
                (size() + ROWS_PER_TASK - 1) / ROWS_PER_TASK,
                tile -> task.over(tile * ROWS_PER_TASK, Math.min(size(), (tile + 1) * ROWS_PER_TASK)));
    }

    /** A few rows of a product, which stay in the cache while the rows of the right factor pass. */
    private record Tile(double[][] target, int from, int to) {
        /** Adds left[i][k] right[k] over a range of k, in the columns from a first up to an end. */
        void add(
                double sign, double[][] left, double[][] right, int firstK, int endK, IntUnaryOperator first, int end) {
            int k = firstK;
            for (; k + 3 < endK; k += 4) {
                int start = Math.min(
                        Math.min(first.applyAsInt(k), first.applyAsInt(k + 1)),
                        Math.min(first.applyAsInt(k + 2), first.applyAsInt(k + 3)));
                for (int i = from; i < to; i++) {
                    addFour(target[i], sign, left[i], right, k, start, end);
                }
            }
            for (; k < endK; k++) {
                for (int i = from; i < to; i++) {
                    Vectors.add(target[i], sign * left[i][k], right[k], first.applyAsInt(k), end);
                }
            }
        }

        private static void addFour(
                double[] sum, double sign, double[] multiples, double[][] rows, int k, int start, int end) {
            double a = sign * multiples[k];
            double b = sign * multiples[k + 1];
            double c = sign * multiples[k + 2];
            double d = sign * multiples[k + 3];
            double[] w = rows[k];
            double[] x = rows[k + 1];
            double[] y = rows[k + 2];
            double[] z = rows[k + 3];
            for (int j = start; j < end; j++) {
                sum[j] += a * w[j] + b * x[j] + c * y[j] + d * z[j];
            }
        }
    }
}
