package dev.dusky.inference;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/**
 * The independent standard normal variables behind a covariance that may be singular. They come from its
 * correlations, so that units do not decide what counts as zero.
 *
 * @param directions for each, the vector that a unit of it gives
 * @param duals for each, the weights that recover it from a vector
 */
record PrincipalAxes(double[][] directions, double[][] duals) {
    private static final double NEGLIGIBLE = 1e-10;

    static PrincipalAxes of(double[][] covariance) {
        int size = covariance.length;
        double[] deviations = IntStream.range(0, size)
                .mapToDouble(c -> covariance[c][c] > 0 ? Math.sqrt(covariance[c][c]) : 1)
                .toArray();
        double[][] correlation = new double[size][];
        Arrays.setAll(
                correlation,
                c -> IntStream.range(0, size)
                        .mapToDouble(k -> covariance[c][k] / deviations[c] / deviations[k])
                        .toArray());
        Matrices.Eigen eigen = Matrices.eigen(correlation);
        List<double[]> directions = new ArrayList<>();
        List<double[]> duals = new ArrayList<>();
        for (int k = 0; k < size; k++) {
            if (eigen.values()[k] > NEGLIGIBLE) {
                double root = Math.sqrt(eigen.values()[k]);
                directions.add(MathArrays.scale(root, MathArrays.ebeMultiply(eigen.vectors()[k], deviations)));
                duals.add(MathArrays.scale(1 / root, MathArrays.ebeDivide(eigen.vectors()[k], deviations)));
            }
        }
        return new PrincipalAxes(directions.toArray(double[][]::new), duals.toArray(double[][]::new));
    }

    double[] coordinates(double[] vector) {
        return Arrays.stream(duals)
                .mapToDouble(dual -> Vectors.dot(dual, vector))
                .toArray();
    }
}
