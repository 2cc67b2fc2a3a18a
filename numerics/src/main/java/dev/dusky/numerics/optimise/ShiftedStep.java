package dev.dusky.numerics.optimise;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.linear.Workers;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * A {@link TrustStep} by factoring B + shift I for a few shifts, where B is too large to decompose into eigenvectors
 * (More and Sorensen 1983, sections 3 and 4). It gains at least four fifths of what the best step would.
 */
final class ShiftedStep {
    private static final int MOST_SHIFTS = 60;
    private static final double NEAR_ENOUGH = 0.1;

    private ShiftedStep() {}

    static double[] solve(double[][] curvature, double[] gradient, double radius) {
        double low = 0;
        double high = TrustStep.length(gradient) / radius + Math.sqrt(Matrices.dot(curvature, curvature));
        double[] best = new double[gradient.length];
        double shift = 0;
        for (int trial = 0; trial < MOST_SHIFTS && high - low > 1e-14 * (1 + high); trial++) {
            DenseCholesky cholesky = factor(curvature, shift);
            double[] step = cholesky == null ? best : cholesky.solve(gradient.clone());
            double length = TrustStep.length(step);
            if (cholesky != null && Math.abs(length - radius) < NEAR_ENOUGH / 2 * radius) {
                Vectors.scale(step, Math.min(1, radius / length));
                return step;
            }
            if (cholesky == null || length > radius) {
                low = shift;
            } else {
                high = shift;
                double[] flattest = flattest(cholesky, step.length);
                double bend = cholesky.quadraticForm(flattest);
                low = Math.max(low, shift - bend);
                double along = Vectors.dot(step, flattest);
                double room = radius * radius - length * length;
                double reach = Math.copySign(Math.sqrt(along * along + room), along) - along;
                // At a saddle only the curvature shows the way out.
                best = bend < shift ? Vectors.sum(step, reach, flattest) : step;
                if (reach * reach * bend < NEAR_ENOUGH * (Vectors.dot(step, gradient) + shift * radius * radius)) {
                    return best;
                }
            }
            // Newton's method on 1 / length, which is nearly straight in the shift.
            double next = cholesky == null
                    ? Double.NaN
                    : shift
                            + Math.pow(length / TrustStep.length(cholesky.standardise(step.clone())), 2)
                                    * (length / radius - 1);
            shift = next > low && next < high ? next : Math.max(Math.sqrt(low * high), low + 1e-3 * (high - low));
        }
        return best;
    }

    private static @Nullable DenseCholesky factor(double[][] curvature, double shift) {
        double[][] shifted = new double[curvature.length][];
        for (int i = 0; i < shifted.length; i++) {
            shifted[i] = Arrays.copyOf(curvature[i], i + 1);
            shifted[i][i] += shift;
        }
        DenseCholesky cholesky = new DenseCholesky(shifted, Workers.SERIAL);
        return cholesky.factor() < 0 ? cholesky : null;
    }

    /** A unit vector near the eigenvector of the least eigenvalue, by inverse iteration. */
    private static double[] flattest(DenseCholesky cholesky, int size) {
        double[] direction = new SplittableRandom(1).doubles(size, -1, 1).toArray();
        for (int round = 0; round < 6; round++) {
            cholesky.solve(direction);
            Vectors.scale(direction, 1 / TrustStep.length(direction));
        }
        return direction;
    }
}
