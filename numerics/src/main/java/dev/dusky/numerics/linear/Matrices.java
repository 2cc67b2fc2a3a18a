package dev.dusky.numerics.linear;

import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.eig.SymmetricQRAlgorithmDecomposition_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.jspecify.annotations.Nullable;

/** Operations on small matrices stored by rows. */
public final class Matrices {
    /** So many rows of a product are made together, while four rows of the right matrix are in the cache. */
    private static final int BLOCK = 16;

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
        addProduct(product, 1, left, right);
        return product;
    }

    /** Adds a multiple of left times right to a matrix, passing over the zeros in left. */
    public static void addProduct(double[][] sum, double multiple, double[][] left, double[][] right) {
        int blocked = right.length < 8 ? 0 : right.length - right.length % 4;
        for (int first = 0; blocked > 0 && first < left.length; first += BLOCK) {
            for (int k = 0; k < blocked; k += 4) {
                for (int i = first; i < Math.min(left.length, first + BLOCK); i++) {
                    double[] row = left[i];
                    DenseCholesky.subtractFour(
                            sum[i],
                            sum[i].length,
                            right,
                            k,
                            -multiple * row[k],
                            -multiple * row[k + 1],
                            -multiple * row[k + 2],
                            -multiple * row[k + 3]);
                }
            }
        }
        for (int i = 0; i < left.length; i++) {
            for (int k = blocked; k < right.length; k++) {
                if (left[i][k] != 0) {
                    Vectors.add(sum[i], multiple * left[i][k], right[k]);
                }
            }
        }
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
        // The second way passes over the zeros of T, which a wide factor's is full of.
        return t.length < 32 || m.length == 0
                ? outer(multiply(t, m), t)
                : transpose(multiply(t, transpose(multiply(t, m))));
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

    /** The lower triangular L of a matrix L L'; null if the matrix is not finite and positive definite. */
    public static double @Nullable [][] lowerFactor(double[][] symmetric) {
        if (symmetric.length == 0) {
            return new double[0][];
        }
        CholeskyDecomposition_F64<DMatrixRMaj> solver = DecompositionFactory_DDRM.chol(symmetric.length, true);
        // EJML takes a NaN for a positive pivot.
        return Double.isFinite(largest(symmetric)) && solver.decompose(new DMatrixRMaj(symmetric))
                ? solver.getT(null).get2DData()
                : null;
    }

    /** In no particular order; all NaN if the matrix is not finite. */
    public static Eigen eigen(double[][] symmetric) {
        int size = symmetric.length;
        double largest = largest(symmetric);
        if (size == 0 || !Double.isFinite(largest)) {
            double[] values = new double[size];
            Arrays.fill(values, Double.NaN);
            return new Eigen(values, scale(identity(size), Double.NaN));
        }
        // EJML judges convergence against the diagonal, so it can stall on many zero eigenvalues. A shift removes them.
        return shiftedEigen(symmetric, 0)
                .or(() -> shiftedEigen(symmetric, 2 * size * largest))
                .orElseThrow(() -> new IllegalStateException("An eigendecomposition failed."));
    }

    private static Optional<Eigen> shiftedEigen(double[][] symmetric, double shift) {
        int size = symmetric.length;
        DMatrixRMaj matrix = new DMatrixRMaj(symmetric);
        for (int i = 0; i < size; i++) {
            matrix.add(i, i, shift);
        }
        // Not from the factory, which changes algorithm at order 1,800, too large for a test to follow.
        EigenDecomposition_F64<DMatrixRMaj> solver = new SymmetricQRAlgorithmDecomposition_DDRM(true);
        if (!solver.decompose(matrix)) {
            return Optional.empty();
        }
        return Optional.of(new Eigen(
                IntStream.range(0, size)
                        .mapToDouble(i -> solver.getEigenvalue(i).real - shift)
                        .toArray(),
                IntStream.range(0, size)
                        .mapToObj(i -> Arrays.copyOf(Objects.requireNonNull(solver.getEigenVector(i)).data, size))
                        .toArray(double[][]::new)));
    }

    /** The largest magnitude of an entry; NaN if any is. */
    private static double largest(double[][] matrix) {
        double largest = 0;
        for (double[] row : matrix) {
            for (double entry : row) {
                largest = Math.max(largest, Math.abs(entry));
            }
        }
        return largest;
    }
}
