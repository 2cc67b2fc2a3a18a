package dev.dusky.inference;

import dev.dusky.fit.Fit;
import dev.dusky.internal.fits.InnerCovariance;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Derivatives of means in a fit's parameters: its fixed effects, then the lower triangle of each covariance. */
final class DeltaMethod {
    /** A variance that is less than this share of the terms that make it up has fewer than three good digits. */
    private static final double LOST_IN_ROUNDING = 1e-12;

    private final int fixedCount;
    private final int[] termStarts;
    private final int effectsNumbers;
    /** NaN where the fit has none. */
    private final InnerCovariance inner;

    DeltaMethod(Fit shown) {
        Fit fit = WholeFit.of(shown);
        fixedCount = fit.fixedEffects().size();
        termStarts = new int[fit.randomEffects().size() + 1];
        termStarts[0] = fixedCount;
        effectsNumbers = fit.effectsDistribution().parameters().size();
        for (int t = 0; t + 1 < termStarts.length; t++) {
            int width = fit.randomEffects().get(t).terms().size();
            termStarts[t + 1] = termStarts[t] + width * (width + 1) / 2;
        }
        inner = fit.capability(InnerCovariance.class)
                .orElseGet(() -> new InnerCovariance(
                        new double[0][],
                        fit.jointCovariance()
                                .or(fit::fixedCovariance)
                                .orElseGet(() -> Matrices.scale(new double[fixedCount][fixedCount], Double.NaN))));
    }

    double[] zero() {
        return new double[inner.covariance().length];
    }

    /**
     * Adds a multiple of the derivatives in the family's numbers. If the fit lacks their covariance, there is no error.
     */
    void addFamily(double[] gradient, double weight, double[] inFamily) {
        int first = termStarts[termStarts.length - 1];
        for (int j = 0; j < inFamily.length; j++) {
            if (first + j < gradient.length) {
                gradient[first + j] += weight * inFamily[j];
            } else if (inFamily[j] != 0) {
                Arrays.fill(gradient, Double.NaN);
            }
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

    /** Adds the derivative in a number of the effects' distribution, if the fit says how uncertain that is. */
    void addEffectsNumber(double[] gradient, double slope, int number) {
        if (gradient.length - effectsNumbers >= termStarts[termStarts.length - 1]) {
            gradient[gradient.length - effectsNumbers + number] += slope;
        }
    }

    double[][] covariance(double[]... gradients) {
        double[][] rows = Arrays.stream(gradients).map(inner::gradient).toArray(double[][]::new);
        return Matrices.outer(rows, Matrices.outer(rows, inner.covariance()));
    }

    /** A parameter that the function does not depend on needs no variance of its own. NaN if rounding decides it. */
    double variance(double[] reported) {
        double[] gradient = inner.gradient(reported);
        int[] used = IntStream.range(0, gradient.length)
                .filter(j -> gradient[j] != 0)
                .toArray();
        double sum = 0;
        double size = 0;
        for (int i : used) {
            for (int j : used) {
                double term = gradient[i] * inner.covariance()[i][j] * gradient[j];
                sum += term;
                size += Math.abs(term);
            }
        }
        return sum < LOST_IN_ROUNDING * size ? Double.NaN : sum;
    }

    double error(double[] gradient) {
        return Math.sqrt(Math.max(0, variance(gradient)));
    }
}
