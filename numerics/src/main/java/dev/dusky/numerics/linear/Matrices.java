package dev.dusky.numerics.linear;

import dev.dusky.internal.Vectors;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.jspecify.annotations.Nullable;

/** Operations on small matrices stored by rows. */
public final class Matrices {
    private Matrices() {}

    /** Eigenvalues, each with its unit eigenvector. */
    public record Eigen(double[] values, double[][] vectors) {}

    public static double[][] identity(int size) {
        double[][] identity = new double[size][size];
        for (int i = 0; i < size; i++) {
            identity[i][i] = 1;
        }
        return identity;
    }

    public static double[][] transpose(double[][] matrix) {
        double[][] transposed = new double[matrix.length == 0 ? 0 : matrix[0].length][matrix.length];
        for (int i = 0; i < matrix.length; i++) {
            for (int j = 0; j < transposed.length; j++) {
                transposed[j][i] = matrix[i][j];
            }
        }
        return transposed;
    }

    public static double[][] multiply(double[][] left, double[][] right) {
        double[][] product = new double[left.length][right.length == 0 ? 0 : right[0].length];
        for (int i = 0; i < left.length; i++) {
            for (int k = 0; k < right.length; k++) {
                if (left[i][k] != 0) {
                    Vectors.add(product[i], left[i][k], right[k]);
                }
            }
        }
        return product;
    }

    public static double[] multiply(double[][] matrix, double[] vector) {
        double[] product = new double[matrix.length];
        for (int i = 0; i < product.length; i++) {
            product[i] = Vectors.dot(matrix[i], vector);
        }
        return product;
    }

    /** Returns left times the transpose of right. */
    public static double[][] outer(double[][] left, double[][] right) {
        double[][] product = new double[left.length][];
        for (int i = 0; i < product.length; i++) {
            product[i] = multiply(right, left[i]);
        }
        return product;
    }

    /** Returns T M T'. */
    public static double[][] congruence(double[][] t, double[][] m) {
        return outer(multiply(t, m), t);
    }

    /** Returns {@code left + multiple * right} as a new matrix. */
    public static double[][] sum(double[][] left, double multiple, double[][] right) {
        double[][] sum = new double[left.length][];
        for (int i = 0; i < sum.length; i++) {
            sum[i] = Vectors.sum(left[i], multiple, right[i]);
        }
        return sum;
    }

    /** Multiplies a matrix by a number in place, and returns it. */
    public static double[][] scale(double[][] matrix, double multiple) {
        for (double[] row : matrix) {
            Vectors.scale(row, multiple);
        }
        return matrix;
    }

    /** The sum of the products of matching entries. */
    public static double dot(double[][] left, double[][] right) {
        double sum = 0;
        for (int i = 0; i < left.length; i++) {
            sum += Vectors.dot(left[i], right[i]);
        }
        return sum;
    }

    public static double[][] symmetrised(double[][] matrix) {
        return scale(sum(matrix, 1, transpose(matrix)), 0.5);
    }

    /** The given rows and the same columns. */
    public static double[][] select(double[][] matrix, int[] indices) {
        double[][] part = new double[indices.length][];
        for (int i = 0; i < part.length; i++) {
            part[i] = select(matrix[indices[i]], indices);
        }
        return part;
    }

    public static double[] select(double[] vector, int[] indices) {
        double[] part = new double[indices.length];
        for (int i = 0; i < part.length; i++) {
            part[i] = vector[indices[i]];
        }
        return part;
    }

    /** Writes a square block into the given rows and the same columns. */
    public static void place(double[][] matrix, int[] indices, double[][] block) {
        for (int i = 0; i < indices.length; i++) {
            for (int j = 0; j < indices.length; j++) {
                matrix[indices[i]][indices[j]] = block[i][j];
            }
        }
    }

    /** The lower triangular L of a matrix L L'; null if the matrix is not positive definite. */
    public static double @Nullable [][] lowerFactor(double[][] symmetric) {
        DMatrixRMaj matrix = new DMatrixRMaj(symmetric);
        return DecompositionFactory_DDRM.chol(symmetric.length, true).decompose(matrix) ? matrix.get2DData() : null;
    }

    public static Eigen eigen(double[][] symmetric) {
        int size = symmetric.length;
        EigenDecomposition_F64<DMatrixRMaj> solver = DecompositionFactory_DDRM.eig(size, true, true);
        if (!solver.decompose(new DMatrixRMaj(symmetric))) {
            throw new IllegalStateException("An eigendecomposition failed.");
        }
        return new Eigen(
                IntStream.range(0, size)
                        .mapToDouble(i -> solver.getEigenvalue(i).real)
                        .toArray(),
                IntStream.range(0, size)
                        .mapToObj(i -> Arrays.copyOf(Objects.requireNonNull(solver.getEigenVector(i)).data, size))
                        .toArray(double[][]::new));
    }
}
