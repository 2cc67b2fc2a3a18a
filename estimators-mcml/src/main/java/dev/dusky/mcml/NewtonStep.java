package dev.dusky.mcml;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The step to the maximum that one sample shows.
 *
 * @param axes changes in the point that are one standard error long, and uncorrelated
 * @param slopes the log-likelihood's along each, which are also the step in them
 * @param curvatures the information along each, as a share of what the {@link Metric} guessed
 * @param errors the covariance of the step's Monte Carlo error
 * @param error the largest such error of any combination of the parameters, over its standard error
 * @param memory the longest of any part of the score; see {@link ChainMean}
 */
record NewtonStep(
        double[][] axes, double[] slopes, double[] curvatures, double[][] errors, double error, double memory) {
    /** The least curvature, as a share of the guessed one, that a step is divided by. */
    private static final double FLATTEST = 0.05;

    static NewtonStep of(LocalLikelihood.Expansion expansion, double[][] directions, int size) {
        if (directions.length == 0) {
            return new NewtonStep(directions, new double[0], new double[0], new double[size][size], 0, 1);
        }
        // Where the likelihood is not concave, its curvature gives only the scale of a step.
        Matrices.Eigen eigen = Matrices.eigen(expansion.information());
        double[] curvatures = Arrays.stream(eigen.values())
                .map(value -> Math.max(FLATTEST, Math.abs(value)))
                .toArray();
        double[][] inDirections = Vectors.copy(eigen.vectors());
        IntStream.range(0, curvatures.length)
                .forEach(k -> Vectors.scale(inDirections[k], 1 / Math.sqrt(curvatures[k])));
        double[][] axes = Matrices.multiply(inDirections, directions);
        double[][] scores = Matrices.multiply(inDirections, expansion.scores());
        List<ChainMean> means = Arrays.stream(scores).map(ChainMean::of).toList();
        // Each draw's deviation is scaled so that their squares add up to that of the error.
        IntStream.range(0, scores.length)
                .forEach(k -> Arrays.setAll(
                        scores[k],
                        draw -> (scores[k][draw] - means.get(k).mean())
                                * Math.sqrt(means.get(k).memory())
                                / scores[k].length));
        double[][] errors = Matrices.outer(scores, scores);
        return new NewtonStep(
                axes,
                means.stream().mapToDouble(ChainMean::mean).toArray(),
                curvatures,
                Matrices.congruence(Matrices.transpose(axes), errors),
                Math.sqrt(Math.max(
                        0, Arrays.stream(Matrices.eigen(errors).values()).max().orElseThrow())),
                // A slow part of the score matters only if it makes some error.
                means.stream()
                        .filter(mean -> mean.error() > 1e-3)
                        .mapToDouble(ChainMean::memory)
                        .max()
                        .orElse(1));
    }

    /** In standard errors. */
    double length() {
        return Math.sqrt(Vectors.dot(slopes, slopes));
    }

    /**
     * A step that is cut short.
     *
     * @param length in the metric's standard errors
     * @param gain in the log-likelihood, if that is quadratic
     */
    record Move(double[] change, double length, double gain, boolean isWhole) {}

    /** The best step that is no longer than a reach (Levenberg 1944). */
    Move within(double reach) {
        Move move = damped(0);
        for (double damping = FLATTEST / 8; move.length > reach; damping *= 1.2) {
            move = damped(damping);
        }
        return move;
    }

    private Move damped(double damping) {
        double[] change = new double[errors.length];
        double squares = 0;
        double gain = 0;
        for (int k = 0; k < slopes.length; k++) {
            double amount = slopes[k] * curvatures[k] / (curvatures[k] + damping);
            Vectors.add(change, amount, axes[k]);
            squares += amount * amount / curvatures[k];
            gain += amount * (slopes[k] - amount / 2);
        }
        return new Move(change, Math.sqrt(squares), gain, damping == 0);
    }
}
