package dev.dusky.gibbs;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Proposals for the spreads, learned during the warm-up: a random walk, and a t distribution over the whole posterior.
 */
final class SpreadProposal {

    /** An independence proposal needs heavier tails than its target; these still have a variance. */
    private static final int DEGREES_OF_FREEDOM = 4;

    /** The fewest sweeps from which a covariance is worth learning. Each later window doubles. */
    private static final int FIRST_WINDOW = 100;

    private final List<double[]> window = new ArrayList<>();
    private double[] mean = {};
    private DenseCholesky precision;
    private double reach;

    SpreadProposal(double[] deviations) {
        double[][] matrix = new double[deviations.length][deviations.length];
        IntStream.range(0, matrix.length).forEach(j -> matrix[j][j] = Math.pow(deviations[j], -2));
        precision = Objects.requireNonNull(DenseCholesky.of(matrix));
        reach = 2 / Math.sqrt(Math.max(1, deviations.length));
    }

    boolean isLearned() {
        return mean.length > 0;
    }

    double[] near(double[] current, RandomGenerator random) {
        return Vectors.sum(current, reach, shaped(current.length, random));
    }

    double[] independent(RandomGenerator random) {
        double chiSquared = DoubleStream.generate(random::nextGaussian)
                .limit(DEGREES_OF_FREEDOM)
                .map(z -> z * z)
                .sum();
        return Vectors.sum(mean, Math.sqrt(DEGREES_OF_FREEDOM / chiSquared), shaped(mean.length, random));
    }

    /** Of {@link #independent}, up to a constant. */
    double logDensity(double[] values) {
        return -(DEGREES_OF_FREEDOM + values.length)
                / 2.0
                * Math.log1p(precision.quadraticForm(Vectors.sum(values, -1, mean)) / DEGREES_OF_FREEDOM);
    }

    void tune(double gain, double accepted) {
        reach *= Math.exp(gain * (accepted - 0.33));
    }

    /** Keeps a state, and refits the proposals at the end of each window; each is as long as all before it. */
    void learn(double[] values, int sweep) {
        window.add(values);
        if (values.length == 0 || sweep % FIRST_WINDOW != 0 || Integer.bitCount(sweep / FIRST_WINDOW) != 1) {
            return;
        }
        double[][] columns = Matrices.transpose(window.toArray(double[][]::new));
        double[] centre = Arrays.stream(columns).mapToDouble(Vectors::mean).toArray();
        IntStream.range(0, centre.length).forEach(j -> Arrays.setAll(columns[j], i -> columns[j][i] - centre[j]));
        // A little of the old shape keeps a short or sticky window from collapsing the new one.
        DenseCholesky covariance = DenseCholesky.of(Matrices.sum(
                Matrices.scale(Matrices.outer(columns, columns), 0.95 / window.size()), 0.05, precision.inverse()));
        DenseCholesky next = covariance == null ? null : DenseCholesky.of(covariance.inverse());
        window.clear();
        if (next != null) {
            precision = next;
            mean = centre;
        }
    }

    private double[] shaped(int size, RandomGenerator random) {
        return precision.correlate(
                DoubleStream.generate(random::nextGaussian).limit(size).toArray());
    }
}
