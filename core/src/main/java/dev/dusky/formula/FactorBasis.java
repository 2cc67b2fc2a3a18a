package dev.dusky.formula;

import dev.dusky.data.Contrasts;
import dev.dusky.internal.arrays.Orthogonalisation;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.resources.Lazy;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.jspecify.annotations.Nullable;

/**
 * A basis of the functions of a factor's levels: a constant, then its contrasts, then whatever they leave out, at right
 * angles to them.
 */
final class FactorBasis {
    final int size;
    /** Null for treatment contrasts, which may have thousands of levels and need no matrix. */
    private final double @Nullable [][] vectors;

    private final Supplier<double[][]> inverse;

    FactorBasis(int size, @Nullable Contrasts contrasts) {
        this.size = size;
        double[][] completed = contrasts == null ? null : completed(contrasts.matrix(size));
        vectors = completed;
        inverse =
                new Lazy<>(() -> MatrixUtils.inverse(MatrixUtils.createRealMatrix(Objects.requireNonNull(completed)), 0)
                        .getData());
    }

    /** A vector's value at a level. */
    double at(int vector, int level) {
        return vectors != null ? vectors[vector][level] : vector == 0 || vector == level ? 1 : 0;
    }

    /** How much of a vector the indicator of a level holds. */
    double share(int level, int vector) {
        return vectors != null ? inverse.get()[level][vector] : level == vector ? 1 : level == 0 ? -1 : 0;
    }

    private static double[][] completed(double[][] matrix) {
        int size = matrix.length;
        int given = matrix[0].length + 1;
        double[][] vectors = new double[given + (given < size ? size : 0)][size];
        IntStream.range(0, vectors.length)
                .forEach(j -> Arrays.setAll(
                        vectors[j],
                        level -> j == 0 ? 1 : j < given ? matrix[level][j - 1] : j - given == level ? 1 : 0));
        double[][] orthogonal =
                given < size ? Orthogonalisation.of(Vectors.copy(vectors)).columns() : vectors;
        return IntStream.range(0, size)
                .mapToObj(j -> j < given ? vectors[j] : orthogonal[j])
                .toArray(double[][]::new);
    }
}
