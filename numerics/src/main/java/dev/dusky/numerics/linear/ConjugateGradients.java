package dev.dusky.numerics.linear;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Solves A x = z for several interleaved right-hand sides, keeping the Lanczos matrix that the iterations imply. */
final class ConjugateGradients {
    /** The squared relative residual at which to stop. Differences of gradients need this many digits. */
    private static final double TOLERANCE = 1e-19;

    /** A well-linked design needs tens. One that needs more than this is better factored. */
    private static final int MOST_ITERATIONS = 1000;
    /** Not a number if A proved not to be positive definite. */
    final double[] solutions;

    private final int lanes;
    private final double[] sideSquares;
    /**
     * For each iteration and lane, the step length alpha, zero once the lane is done, and the share beta of the old
     * direction.
     */
    private final List<double[]> lengths = new ArrayList<>();

    private final List<double[]> shares = new ArrayList<>();
    /** The product sets its second argument to A times its first. */
    ConjugateGradients(BiConsumer<double[], double[]> product, double[] sides, int lanes, Thread owner) {
        this.lanes = lanes;
        solutions = new double[sides.length];
        sideSquares = dots(sides, sides);
        double[] residuals = sides.clone();
        double[] directions = sides.clone();
        double[] images = new double[sides.length];
        double[] errors = sideSquares.clone();
        IntPredicate active = lane -> errors[lane] > TOLERANCE * sideSquares[lane];
        while (IntStream.range(0, lanes).anyMatch(active)) {
            Workers.checkInterrupt(owner);
            if (lengths.size() == MOST_ITERATIONS) {
                throw new InputException(
                        Code.NOT_ESTIMABLE,
                        "The iterative solver did not converge in " + MOST_ITERATIONS
                                + " steps. Give the option solver=direct.");
            }
            product.accept(directions, images);
            double[] curvatures = dots(directions, images);
            if (IntStream.range(0, lanes).filter(active).anyMatch(lane -> !(curvatures[lane] > 0))) {
                Arrays.fill(solutions, Double.NaN);
                return;
            }
            double[] length = byLane(lane -> active.test(lane) ? errors[lane] / curvatures[lane] : 0);
            for (int at = 0; at < sides.length; at++) {
                solutions[at] += length[at & (lanes - 1)] * directions[at];
                residuals[at] -= length[at & (lanes - 1)] * images[at];
            }
            double[] next = dots(residuals, residuals);
            double[] share = byLane(lane -> active.test(lane) ? next[lane] / errors[lane] : 0);
            for (int at = 0; at < sides.length; at++) {
                directions[at] = residuals[at] + share[at & (lanes - 1)] * directions[at];
            }
            System.arraycopy(next, 0, errors, 0, lanes);
            lengths.add(length);
            shares.add(share);
        }
    }
    /** z' log(A) z by Gauss quadrature, whose nodes are the Lanczos matrix's eigenvalues. */
    double logarithmForm(int lane) {
        if (Double.isNaN(solutions[0])) {
            return Double.NaN;
        }
        int size = (int) lengths.stream().filter(length -> length[lane] > 0).count();
        if (size == 0) {
            return 0;
        }
        double[][] lanczos = new double[size][size];
        for (int k = 0; k < size; k++) {
            lanczos[k][k] += 1 / lengths.get(k)[lane];
            if (k + 1 < size) {
                lanczos[k + 1][k + 1] = shares.get(k)[lane] / lengths.get(k)[lane];
                lanczos[k + 1][k] = Math.sqrt(shares.get(k)[lane]) / lengths.get(k)[lane];
                lanczos[k][k + 1] = lanczos[k + 1][k];
            }
        }
        Matrices.Eigen eigen = Matrices.eigen(lanczos);
        return sideSquares[lane]
                * IntStream.range(0, size)
                        .mapToDouble(k -> Math.pow(eigen.vectors()[k][0], 2) * Math.log(eigen.values()[k]))
                        .sum();
    }

    private double[] byLane(IntToDoubleFunction value) {
        return IntStream.range(0, lanes).mapToDouble(value).toArray();
    }
    /** The number of lanes is a power of two. */
    private double[] dots(double[] left, double[] right) {
        double[] sums = new double[lanes];
        for (int at = 0; at < left.length; at++) {
            sums[at & (lanes - 1)] += left[at] * right[at];
        }
        return sums;
    }
}
