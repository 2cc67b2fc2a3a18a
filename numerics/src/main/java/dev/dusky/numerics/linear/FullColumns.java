package dev.dusky.numerics.linear;

import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;

/**
 * The sparse columns of a factor that fill much of a dense block's rows, as where every subject sees every item. Their
 * part in those rows is also kept with its zeros, so that the loops over it are vectorised.
 */
final class FullColumns {
    private static final int COLUMNS_PER_TASK = 16;

    private final FactorPattern pattern;
    private final int origin;
    private final int[] columns;
    private final double[][] parts;

    /** Those of one dense block. */
    FullColumns(FactorPattern pattern, int block, int[] columns) {
        this.pattern = pattern;
        this.columns = columns;
        origin = pattern.denseStarts[block];
        parts = new double[columns.length][pattern.denseStarts[block + 1] - origin];
    }

    /** Takes the finished columns, and subtracts their outer products from the block. */
    void update(double[] factor, DenseCholesky block) {
        for (int k = 0; k < columns.length; k++) {
            for (int at = pattern.denseFrom[columns[k]]; at < pattern.columnStarts[columns[k] + 1]; at++) {
                parts[k][pattern.rowIndices[at] - origin] = factor[at];
            }
        }
        block.subtractOuterProducts(parts);
    }

    /** Their step of some forward solves, from the solved columns to the block's sides. */
    void forward(double[][] solved, double[][] sides) {
        double[][] multiples = new double[solved.length][];
        for (int k = 0; k < solved.length; k++) {
            multiples[k] = Matrices.select(solved[k], columns);
        }
        Matrices.addProduct(sides, -1, multiples, parts);
    }

    /** Their step of a backward solve, from the block's solution to their own sides. */
    void backward(double[] solution, double[] sides) {
        for (int k = 0; k < columns.length; k++) {
            sides[columns[k]] -= Vectors.dot(parts[k], solution);
        }
    }

    /** Sets their entries in the block's rows to the block's inverse times the factor's. */
    void multiply(double[][] inverse, double[] entries, Workers workers) {
        workers.run((columns.length + COLUMNS_PER_TASK - 1) / COLUMNS_PER_TASK, task -> {
            int first = task * COLUMNS_PER_TASK;
            double[][] own = Arrays.copyOfRange(parts, first, Math.min(parts.length, first + COLUMNS_PER_TASK));
            double[][] products = Matrices.multiply(own, inverse);
            for (int k = 0; k < products.length; k++) {
                int column = columns[first + k];
                for (int at = pattern.denseFrom[column]; at < pattern.columnStarts[column + 1]; at++) {
                    entries[at] = products[k][pattern.rowIndices[at] - origin];
                }
            }
        });
    }
}
