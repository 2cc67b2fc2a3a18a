package dev.dusky.mcml;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The step to the maximum that one sample shows.
 *
 * @param change in each parameter
 * @param length in standard errors
 * @param errors the covariance of the change's Monte Carlo error
 * @param error the largest such error of any combination of the parameters, over its standard error
 * @param memory the longest of any part of the score; see {@link ChainMean}
 */
record NewtonStep(double[] change, double length, double[][] errors, double error, double memory) {
    /** The least curvature, as a share of the guessed one, that a step is divided by. */
    private static final double FLATTEST = 0.05;

    static NewtonStep of(LocalLikelihood.Expansion expansion, double[][] directions, int size) {
        // Where the likelihood is not concave, its curvature gives only the scale of a step.
        Matrices.Eigen eigen = Matrices.eigen(expansion.information());
        double[][] axes = Vectors.copy(eigen.vectors());
        IntStream.range(0, axes.length).forEach(k -> Vectors.scale(axes[k], 1 / Math.sqrt(Math.max(FLATTEST, Math.abs(eigen.values()[k])))));
        double[][] scores = Matrices.multiply(axes, expansion.scores());
        double[][] toPoint = Matrices.multiply(axes, directions);
        double[] change = new double[size];
        double squares = 0;
        double memory = 1;
        for (int k = 0; k < axes.length; k++) {
            ChainMean score = ChainMean.of(scores[k]);
            Vectors.add(change, score.mean(), toPoint[k]);
            squares += score.mean() * score.mean();
            // A slow part of the score matters only if it makes some error.
            memory = score.error() > 1e-3 ? Math.max(memory, score.memory()) : memory;
            Arrays.setAll(scores[k], centred(scores[k], score));
        }
        double[][] errors = Matrices.outer(scores, scores);
        return new NewtonStep(change, Math.sqrt(squares), axes.length == 0 ? new double[size][size] : Matrices.congruence(Matrices.transpose(toPoint), errors),
                Math.sqrt(Arrays.stream(Matrices.eigen(errors).values()).max().orElse(0)), memory);
    }

    /** The draws' deviations, scaled so that their squares add up to that of the error. */
    private static IntToDoubleFunction centred(double[] scores, ChainMean score) {
        return draw -> (scores[draw] - score.mean()) * Math.sqrt(score.memory()) / scores.length;
    }
}
