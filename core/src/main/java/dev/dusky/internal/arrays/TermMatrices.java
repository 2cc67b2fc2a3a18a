package dev.dusky.internal.arrays;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * One square matrix for each random term, of the term's width: the factors L, or derivatives in them. A term with a
 * kernel among its levels also has a shape: the kernel's parameters, or derivatives in those.
 */
public final class TermMatrices {
    private static final double[] NO_SHAPE = {};

    private final double[][][] matrices;

    private final double[][] shapes;

    private TermMatrices(double[][][] matrices) {
        this.matrices = matrices;
        shapes = new double[matrices.length][];
        Arrays.fill(shapes, NO_SHAPE);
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
        TermMatrices other = of(matrices.length, t -> t == term ? matrix : matrices[t]);
        System.arraycopy(shapes, 0, other.shapes, 0, shapes.length);
        return other;
    }

    /** Empty if nothing was added to it. Not a copy. */
    public double[] shape(int term) {
        return shapes[term];
    }

    /** Adds a multiple of some numbers to one term's shape, in place. */
    public void addShape(int term, double multiple, double[] values) {
        shapes[term] = Vectors.sum(Arrays.copyOf(shapes[term], values.length), multiple, values);
    }

    public boolean hasSameShapes(TermMatrices other) {
        return Arrays.deepEquals(shapes, other.shapes);
    }

    /** Multiplies every matrix in place, and returns them. */
    public TermMatrices scale(double multiple) {
        for (double[][] matrix : matrices) {
            for (double[] row : matrix) {
                Vectors.scale(row, multiple);
            }
        }
        for (int t = 0; t < shapes.length; t++) {
            shapes[t] =
                    shapes[t].length == 0 ? NO_SHAPE : Vectors.sum(new double[shapes[t].length], multiple, shapes[t]);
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
        return Arrays.deepEquals(matrices, other.matrices) && hasSameShapes(other);
    }
}
