package dev.dusky.numerics.effects;

import dev.dusky.numerics.linear.Matrices;

/**
 * Some equal blocks of a {@link Panel}, turned so that each entry is one array over the blocks. A product with a small
 * matrix is then a few long loops, which are vectorised, and not many short ones.
 *
 * @param entries by row, column and block
 */
record BlockStack(double[][][] entries) {
    /** So many blocks stay in the cache. */
    static final int DEPTH = 256;

    /** The blocks that lie by rows from a place on. */
    static BlockStack of(double[] matrix, int start, int rows, int columns, int count) {
        double[][][] entries = new double[rows][columns][count];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                double[] entry = entries[i][j];
                for (int block = 0, at = start + i * columns + j; block < count; block++, at += rows * columns) {
                    entry[block] = matrix[at];
                }
            }
        }
        return new BlockStack(entries);
    }

    void copyTo(double[] matrix, int start) {
        int columns = entries[0].length;
        int area = entries.length * columns;
        for (int i = 0; i < entries.length; i++) {
            for (int j = 0; j < columns; j++) {
                double[] entry = entries[i][j];
                for (int block = 0, at = start + i * columns + j; block < entry.length; block++, at += area) {
                    matrix[at] = entry[block];
                }
            }
        }
    }

    /** Shares the arrays. */
    BlockStack transposed() {
        double[][][] turned = new double[entries[0].length][entries.length][];
        for (int i = 0; i < entries.length; i++) {
            for (int j = 0; j < turned.length; j++) {
                turned[j][i] = entries[i][j];
            }
        }
        return new BlockStack(turned);
    }

    /** Each block times a matrix. */
    BlockStack times(double[][] right) {
        double[][] turned = Matrices.transpose(right);
        double[][][] products = new double[entries.length][][];
        for (int i = 0; i < products.length; i++) {
            products[i] = Matrices.multiply(turned, entries[i]);
        }
        return new BlockStack(products);
    }

    /** Adds a multiple of the sum of each block times the transpose of the other's. */
    void addOuter(double multiple, BlockStack other, double[][] sums) {
        for (int i = 0; i < entries.length; i++) {
            for (int k = 0; k < other.entries.length; k++) {
                sums[i][k] += multiple * Matrices.dot(entries[i], other.entries[k]);
            }
        }
    }
}
