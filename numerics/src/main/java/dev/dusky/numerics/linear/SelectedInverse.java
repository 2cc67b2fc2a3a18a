package dev.dusky.numerics.linear;

import java.util.Arrays;
import java.util.List;

/** The entries of an inverse that lie on its Cholesky factor's pattern, by Takahashi's recurrence. */
final class SelectedInverse {
    private static final int COLUMNS_PER_TASK = 64;
    private final FactorPattern pattern;
    private final int[] denseOrigins;
    private final double[] values;
    private final double[][] denseRows;

    SelectedInverse(FactorPattern pattern, int[] denseOrigins) {
        this.pattern = pattern;
        this.denseOrigins = denseOrigins;
        values = new double[pattern.rowIndices.length];
        denseRows = new double[denseOrigins.length][];
        for (int block = 0; block + 1 < pattern.denseStarts.length; block++) {
            for (int place = pattern.denseStarts[block]; place < pattern.denseStarts[block + 1]; place++) {
                denseRows[place - pattern.sparseCount] =
                        new double[pattern.denseStarts[block + 1] - pattern.denseStarts[block]];
            }
        }
    }

    double sparse(int position) {
        return values[position];
    }

    double dense(int row, int column) {
        return denseRows[row - pattern.sparseCount][column - denseOrigins[row - pattern.sparseCount]];
    }

    void compute(double[] factor, List<DenseCholesky> blocks, List<FullColumns> fullColumns, Workers workers) {
        // Below the diagonal, a column is minus the inverse of the later rows times the factor's column.
        Arrays.fill(values, 0);
        for (int block = 0; block < blocks.size(); block++) {
            double[][] inverse = Arrays.copyOfRange(
                    denseRows,
                    pattern.denseStarts[block] - pattern.sparseCount,
                    pattern.denseStarts[block + 1] - pattern.sparseCount);
            blocks.get(block).invert(inverse);
            fullColumns.get(block).multiply(inverse, values, workers);
        }
        workers.run(blocks.isEmpty() ? 0 : (pattern.sparseCount + COLUMNS_PER_TASK - 1) / COLUMNS_PER_TASK, task -> {
            for (int column = task * COLUMNS_PER_TASK;
                    column < Math.min(pattern.sparseCount, (task + 1) * COLUMNS_PER_TASK);
                    column++) {
                addDenseProducts(factor, pattern.denseFrom[column], pattern.indexedEnds[column]);
            }
        });
        for (int column = pattern.sparseCount - 1; column >= 0; column--) {
            int diagonal = pattern.columnStarts[column];
            int end = pattern.columnStarts[column + 1];
            addSparseProducts(factor, column);
            double reciprocal = 1 / factor[diagonal];
            double sum = reciprocal;
            for (int at = diagonal + 1; at < end; at++) {
                values[at] *= -reciprocal;
                sum -= factor[at] * values[at];
            }
            values[diagonal] = sum * reciprocal;
        }
    }

    private void addSparseProducts(double[] factor, int column) {
        int[] rows = pattern.rowIndices;
        int end = pattern.columnStarts[column + 1];
        for (int at = pattern.columnStarts[column] + 1; at < pattern.denseFrom[column]; at++) {
            int found = pattern.columnStarts[rows[at]];
            int limit = pattern.columnStarts[rows[at] + 1];
            // The later column holds all of this one's later rows, and so the very same if it has as many.
            if (limit - found == end - at) {
                addAligned(factor, at, end, found);
                continue;
            }
            boolean muchLonger = limit - found > 16 * (end - at);
            double multiple = factor[at];
            double sum = values[found] * multiple;
            for (int other = at + 1; other < end; other++) {
                if (muchLonger) {
                    found = Arrays.binarySearch(rows, found, limit, rows[other]);
                }
                while (rows[found] != rows[other]) {
                    found++;
                }
                sum += values[found] * factor[other];
                values[other] += values[found] * multiple;
            }
            values[at] += sum;
        }
    }

    private void addAligned(double[] factor, int at, int end, int found) {
        double multiple = factor[at];
        double sum = values[found] * multiple;
        for (int other = at + 1, later = found + 1; other < end; other++, later++) {
            sum += values[later] * factor[other];
            values[other] += values[later] * multiple;
        }
        values[at] += sum;
    }

    private void addDenseProducts(double[] factor, int from, int end) {
        int[] rows = pattern.rowIndices;
        for (int at = from; at < end; at++) {
            double[] row = denseRows[rows[at] - pattern.sparseCount];
            int origin = denseOrigins[rows[at] - pattern.sparseCount];
            double multiple = factor[at];
            double sum = row[rows[at] - origin] * multiple;
            for (int other = from; other < at; other++) {
                double entry = row[rows[other] - origin];
                sum += entry * factor[other];
                values[other] += entry * multiple;
            }
            values[at] += sum;
        }
    }
}
