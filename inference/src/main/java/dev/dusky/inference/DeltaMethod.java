package dev.dusky.inference;

import dev.dusky.fit.Fit;
import dev.dusky.internal.Vectors;
import dev.dusky.numerics.linear.Matrices;
import java.util.stream.IntStream;

/** Derivatives of means in a fit's parameters: its fixed effects, then the lower triangle of each covariance. */
final class DeltaMethod {
    private final int fixedCount;
    private final int[] termStarts;
    /** NaN where the fit has none. */
    private final double[][] covariance;

    DeltaMethod(Fit fit) {
        fixedCount = fit.fixedEffects().size();
        termStarts = new int[fit.randomEffects().size() + 1];
        termStarts[0] = fixedCount;
        for (int t = 0; t + 1 < termStarts.length; t++) {
            int width = fit.randomEffects().get(t).terms().size();
            termStarts[t + 1] = termStarts[t] + width * (width + 1) / 2;
        }
        covariance = fit.jointCovariance()
                .or(fit::fixedCovariance)
                .orElseGet(() -> Matrices.scale(new double[fixedCount][fixedCount], Double.NaN));
    }

    double[] zero() {
        return new double[covariance.length];
    }

    /** Adds a multiple of a mean's derivatives in the fixed effects, for one row of X. */
    void addFixed(double[] gradient, double weight, MeanFunction.Value value, double[] row) {
        Vectors.add(gradient, weight, value.inThresholds(), value.inThresholds().length);
        for (int j = 0; j < row.length; j++) {
            gradient[fixedCount - row.length + j] += weight * value.inPredictor() * row[j];
        }
    }

    /** Adds a multiple of the derivatives of z'Gz in a term's covariance G, if the fit says how uncertain that is. */
    void addVariance(double[] gradient, double multiple, int term, double[] z) {
        int at = termStarts[term];
        for (int i = 0; gradient.length > fixedCount && i < z.length; i++) {
            for (int j = 0; j <= i; j++) {
                gradient[at++] += multiple * z[i] * z[j] * (i == j ? 1 : 2);
            }
        }
    }

    double[][] covariance(double[]... gradients) {
        return Matrices.outer(gradients, Matrices.outer(gradients, covariance));
    }

    /** A parameter that the function does not depend on needs no variance of its own. */
    double variance(double[] gradient) {
        int[] used = IntStream.range(0, gradient.length)
                .filter(j -> gradient[j] != 0)
                .toArray();
        double sum = 0;
        for (int i : used) {
            for (int j : used) {
                sum += gradient[i] * covariance[i][j] * gradient[j];
            }
        }
        return sum;
    }

    double error(double[] gradient) {
        return Math.sqrt(Math.max(0, variance(gradient)));
    }
}
