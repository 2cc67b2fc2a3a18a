package dev.dusky.internal.arrays;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/** One square matrix for each random term, of the term's width: the factors L, or derivatives in them. */
public final class TermMatrices {
    private final double[][][] matrices;

    private TermMatrices(double[][][] matrices) {
        this.matrices = matrices;
    }

    /** The matrices are not copied. */
    public static TermMatrices of(int termCount, IntFunction<double[][]> ofTerm) {
        double[][][] matrices = new double[termCount][][];
        Arrays.setAll(matrices, ofTerm);
        return new TermMatrices(matrices);
    }

    public static TermMatrices of(List<double[][]> matrices) {
        return of(matrices.size(), matrices::get);
    }

    public int termCount() {
        return matrices.length;
    }

    /** Not a copy. */
    public double[][] get(int term) {
        return matrices[term];
    }

    public List<double[][]> list() {
        return List.of(matrices);
    }

    /** These matrices with one term's replaced. */
    public TermMatrices with(int term, double[][] matrix) {
        return of(matrices.length, t -> t == term ? matrix : matrices[t]);
    }

    /** Multiplies every matrix in place, and returns them. */
    public TermMatrices scale(double multiple) {
        for (double[][] matrix : matrices) {
            for (double[] row : matrix) {
                Vectors.scale(row, multiple);
            }
        }
        return this;
    }

    /** Adds a multiple of a matrix to one term's, in place. */
    public void add(int term, double multiple, double[][] matrix) {
        for (int row = 0; row < matrix.length; row++) {
            Vectors.add(matrices[term][row], multiple, matrix[row]);
        }
    }

    public boolean hasSameEntries(TermMatrices other) {
        return Arrays.deepEquals(matrices, other.matrices);
    }
}
