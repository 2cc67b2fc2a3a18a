package dev.dusky.numerics.optimise;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Maximises the quadratic g's - s'Bs/2 within a sphere, for any symmetric B (More and Sorensen, 1983). */
final class TrustStep {
    /** From this order, a few factorisations cost far less than the eigenvectors. */
    private static final int LARGE = 48;

    private TrustStep() {}

    static double[] solve(double[][] curvature, double[] gradient, double radius) {
        DenseCholesky cholesky = DenseCholesky.of(curvature);
        if (cholesky != null) {
            double[] newton = cholesky.solve(gradient.clone());
            if (length(newton) <= radius) {
                return newton;
            }
        }
        if (gradient.length >= LARGE) {
            return ShiftedStep.solve(curvature, gradient, radius);
        }
        Matrices.Eigen eigen = Matrices.eigen(curvature);
        double[] values = eigen.values();
        double[] slopes = Matrices.multiply(eigen.vectors(), gradient);
        int least = IntStream.range(0, values.length)
                .reduce((i, j) -> values[j] < values[i] ? j : i)
                .orElseThrow();
        double low = Math.max(0, -values[least]);
        double high = low + length(gradient) / radius;
        for (int halving = 0; halving < 60; halving++) {
            double middle = (low + high) / 2;
            if (length(damped(values, slopes, middle)) > radius) {
                low = middle;
            } else {
                high = middle;
            }
        }
        double[] step = damped(values, slopes, high);
        if (values[least] < 0) {
            // At a saddle, such as a variance of zero that should grow, only the curvature shows the way out.
            step[least] = 0;
            step[least] =
                    Math.copySign(Math.sqrt(Math.max(0, radius * radius - Vectors.dot(step, step))), slopes[least]);
        }
        return Matrices.multiply(Matrices.transpose(eigen.vectors()), step);
    }

    static double length(double[] vector) {
        return Math.sqrt(Vectors.dot(vector, vector));
    }

    private static double[] damped(double[] values, double[] slopes, double damping) {
        double[] step = new double[values.length];
        Arrays.setAll(step, i -> values[i] + damping > 0 ? slopes[i] / (values[i] + damping) : 0);
        return step;
    }
}
