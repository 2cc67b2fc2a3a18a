package dev.dusky.numerics.linear;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Roots of covariances that may be singular. */
public final class CovarianceRoot {
    /** An eigenvalue of the correlations may fall this far below zero by rounding. */
    private static final double ROUNDING = 1e-8;

    private CovarianceRoot() {}

    /** A root R of a covariance R R'; null if it is not positive semi-definite. */
    public static double @Nullable [][] of(double[][] covariance) {
        // By way of the correlations, so that coefficients in very different units keep their precision.
        double[] deviations = IntStream.range(0, covariance.length)
                .mapToDouble(i -> covariance[i][i] > 0 ? Math.sqrt(covariance[i][i]) : 1e-100)
                .toArray();
        Matrices.Eigen eigen = Matrices.eigen(IntStream.range(0, covariance.length)
                .mapToObj(i -> IntStream.range(0, covariance.length)
                        .mapToDouble(j -> Math.max(-2, Math.min(2, covariance[i][j] / deviations[i] / deviations[j])))
                        .toArray())
                .toArray(double[][]::new));
        if (Arrays.stream(eigen.values()).anyMatch(value -> value < -ROUNDING)) {
            return null;
        }
        return IntStream.range(0, covariance.length)
                .mapToObj(i -> IntStream.range(0, covariance.length)
                        .mapToDouble(
                                j -> deviations[i] * eigen.vectors()[j][i] * Math.sqrt(Math.max(0, eigen.values()[j])))
                        .toArray())
                .toArray(double[][]::new);
    }
}
