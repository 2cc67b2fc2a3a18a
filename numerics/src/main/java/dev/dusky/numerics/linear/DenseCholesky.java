package dev.dusky.numerics.linear;

import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Factors a symmetric matrix in place as L'L, with L lower triangular, taking pivots from the last row to the first.
 * That order lets every inner loop add multiples of whole rows from index zero, which the JIT vectorises.
 */
public final class DenseCholesky {

    /** Pivots applied together, so that their rows stay in the cache. It must divide by 4. */
    private static final int PANEL = 32;

    private static final int ROWS_PER_TASK = 16;

    /** Below this order, handing out tasks costs about as much as it saves. */
    private static final int PARALLEL_FROM = 192;

    private final double[][] rows;
    private final Workers workers;

    /** Wraps the rows of a lower triangle; entries right of the diagonal need not exist. */
    public DenseCholesky(double[][] rows, Workers workers) {
        this.rows = rows;
        this.workers = rows.length < PARALLEL_FROM ? Workers.SERIAL : workers;
    }

    /** Factors a copy of a matrix; null if it is not positive definite. */
    public static @Nullable DenseCholesky of(double[][] matrix) {
        DenseCholesky cholesky = new DenseCholesky(Vectors.copy(matrix), Workers.SERIAL);
        return cholesky.factor() < 0 ? cholesky : null;
    }

    /** Returns -1, or the row at which the matrix proved not to be positive definite. */
    public int factor() {
        for (int end = rows.length; end > 0; end -= PANEL) {
            int start = Math.max(0, end - PANEL);
            for (int pivot = end - 1; pivot >= start; pivot--) {
                double[] row = rows[pivot];
                eliminate(pivot, pivot + 1, rows, pivot + 1, end);
                if (!(row[pivot] > 0) || row[pivot] == Double.POSITIVE_INFINITY) {
                    return pivot;
                }
                double inverse = 1 / Math.sqrt(row[pivot]);
                for (int j = 0; j <= pivot; j++) {
                    row[j] *= inverse;
                }
            }
            eliminateFromLeading(start, rows, start, end);
        }
        return -1;
    }

    /** Subtracts each vector's outer product from the lower triangle, before it is factored. */
    public void subtractOuterProducts(double[][] vectors) {
        eliminateFromLeading(rows.length, vectors, 0, vectors.length);
    }

    private void eliminateFromLeading(int count, double[][] pivots, int firstPivot, int endPivot) {
        workers.run(firstPivot == endPivot ? 0 : (count + ROWS_PER_TASK - 1) / ROWS_PER_TASK, task -> {
            int last = count - task * ROWS_PER_TASK;
            eliminate(Math.max(0, last - ROWS_PER_TASK), last, pivots, firstPivot, endPivot);
        });
    }

    public double logDeterminant() {
        double sum = 0;
        for (int i = 0; i < rows.length; i++) {
            sum += Math.log(rows[i][i]);
        }
        return 2 * sum;
    }

    /** Overwrites a right-hand side with the solution, and returns it. */
    public double[] solve(double[] side) {
        return correlate(standardise(side));
    }

    /** The first half of a solve, in place: multiplies by the inverse of L'. */
    public double[] standardise(double[] side) {
        for (int i = rows.length - 1; i >= 0; i--) {
            side[i] /= rows[i][i];
            Vectors.add(side, -side[i], rows[i], i);
        }
        return side;
    }

    /** The second half, in place: it gives standard normal variables the matrix's inverse as their covariance. */
    public double[] correlate(double[] side) {
        for (int i = 0; i < rows.length; i++) {
            side[i] = (side[i] - Vectors.dot(rows[i], side, i)) / rows[i][i];
        }
        return side;
    }

    /** The vector times the matrix times the vector. */
    public double quadraticForm(double[] vector) {
        return IntStream.range(0, rows.length)
                .mapToDouble(i -> Math.pow(Vectors.dot(rows[i], vector, i + 1), 2))
                .sum();
    }

    public double[][] inverse() {
        double[][] inverse = new double[rows.length][rows.length];
        invert(inverse);
        return inverse;
    }

    /** Fills a square array with the inverse S, from L S = inverse(L'), whose right side is zero below the diagonal. */
    public void invert(double[][] inverse) {
        for (int first = 0; first < rows.length; first += PANEL) {
            int start = first;
            int end = Math.min(rows.length, start + PANEL);
            workers.run((end - start + ROWS_PER_TASK - 1) / ROWS_PER_TASK, task -> {
                int from = start + task * ROWS_PER_TASK;
                multiplyLeading(inverse, from, Math.min(end, from + ROWS_PER_TASK), start);
            });
            for (int i = start; i < end; i++) {
                finishRow(inverse, i, start);
            }
            for (int j = 0; j < start; j++) {
                for (int i = start; i < end; i++) {
                    inverse[j][i] = inverse[i][j];
                }
            }
        }
    }

    /** Applies the finished pivots in one range to the rows in another. */
    private void eliminate(int firstRow, int endRow, double[][] pivots, int firstPivot, int endPivot) {
        int pivot = firstPivot;
        for (; pivot + 3 < endPivot; pivot += 4) {
            for (int i = firstRow; i < endRow; i++) {
                subtractFour(
                        rows[i],
                        i + 1,
                        pivots,
                        pivot,
                        pivots[pivot][i],
                        pivots[pivot + 1][i],
                        pivots[pivot + 2][i],
                        pivots[pivot + 3][i]);
            }
        }
        for (; pivot < endPivot; pivot++) {
            for (int i = firstRow; i < endRow; i++) {
                Vectors.add(rows[i], -pivots[pivot][i], pivots[pivot], i + 1);
            }
        }
    }

    /** Sets the leading part of some rows of S to minus L times the finished leading block, whose size divides by 4. */
    private void multiplyLeading(double[][] inverse, int firstRow, int endRow, int size) {
        for (int i = firstRow; i < endRow; i++) {
            Arrays.fill(inverse[i], 0, size, 0);
        }
        for (int k = 0; k < size; k += 4) {
            for (int i = firstRow; i < endRow; i++) {
                subtractFour(inverse[i], size, inverse, k, rows[i][k], rows[i][k + 1], rows[i][k + 2], rows[i][k + 3]);
            }
        }
    }

    private void finishRow(double[][] inverse, int i, int start) {
        double[] row = rows[i];
        double[] target = inverse[i];
        double reciprocal = 1 / row[i];
        for (int k = start; k < i; k++) {
            Vectors.add(target, -row[k], inverse[k], start);
        }
        for (int j = 0; j < start; j++) {
            target[j] *= reciprocal;
        }
        for (int j = start; j < i; j++) {
            target[j] = -Vectors.dot(row, inverse[j], i) * reciprocal;
            inverse[j][i] = target[j];
        }
        target[i] = (reciprocal - Vectors.dot(row, target, i)) * reciprocal;
    }

    static void subtractFour(
            double[] target, int length, double[][] sources, int first, double a, double b, double c, double d) {
        if (a == 0 && b == 0 && c == 0 && d == 0) {
            return;
        }
        double[] w = sources[first];
        double[] x = sources[first + 1];
        double[] y = sources[first + 2];
        double[] z = sources[first + 3];
        for (int j = 0; j < length; j++) {
            target[j] -= a * w[j] + b * x[j] + c * y[j] + d * z[j];
        }
    }
}
