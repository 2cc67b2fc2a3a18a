package dev.dusky.numerics.propagation;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.EffectsSystem;
import dev.dusky.numerics.effects.RandomDesign;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.spi.Density;
import org.jspecify.annotations.Nullable;

/**
 * One update of all the sites together (Minka 2001). With the sites in place of the rows the effects are normal, and a
 * row's predictor has mean m and variance v. Without its own site, of precision t and with slope g at m, it has the
 * cavity variance c = v / (1 - t v) and mean m - c g. The new site gives the cavity the same two moments as the row's
 * density does.
 */
final class Sweep {
    /** A probed variance is only an estimate, and could otherwise leave no cavity. */
    private static final double MOST_PROBED_LEVERAGE = 0.95;

    final Sites sites;
    final Sites updated;

    /** Z'TZ, for the sites' precisions T. */
    final double[] matrix;

    final double[] spherical;
    final EffectsSystem.Inverse inverse;
    final double[] variances;

    /** Each site's slope at its row's mean. */
    final double[] slopes;

    /** The approximate log-likelihood, whose error is of second order in that of the sites. */
    final double value;

    /**
     * The length of the update, in standard deviations of the predictors. It bounds the gradient's error in its own.
     */
    final double change;

    private final Workspace workspace;
    private final Density density;
    private final LinkRange range;
    private final double[] means;
    private final byte[] halvings;

    private Sweep(
            Workspace workspace,
            Density density,
            double[] fixedPart,
            TermMatrices factors,
            Sites sites,
            double[] matrix,
            byte[] halvings) {
        this.workspace = workspace;
        this.density = density;
        range = LinkRange.of(workspace.design);
        this.sites = sites;
        this.matrix = matrix;
        this.halvings = halvings;
        RandomDesign random = workspace.random;
        int rowCount = fixedPart.length;
        slopes = new double[rowCount];
        setSlopes(fixedPart);
        spherical = workspace.system.solve(random.factorTransposeTimes(factors, random.transposeTimes(slopes)));
        means = fixedPart.clone();
        random.addTimes(random.factorTimes(factors, spherical), means);
        setSlopes(means);
        inverse = workspace.system.inverse();
        variances = new double[rowCount];
        workspace.pattern.quadraticForms(inverse.covariance(), variances);
        for (int row = 0; workspace.system.isStochastic() && row < rowCount; row++) {
            variances[row] =
                    Math.max(0, Math.min(variances[row], MOST_PROBED_LEVERAGE / Math.abs(sites.precisions()[row])));
        }
        updated = new Sites(new double[rowCount], new double[rowCount]);
        double[] sums = workspace.workers.sums(rowCount, this::update);
        value = sums[0]
                - (Vectors.dot(spherical, random.precisionTimes(spherical)) + workspace.system.logDeterminant()) / 2;
        change = Math.sqrt(sums[1]);
    }

    /**
     * Null if the sites leave the effects, or some cavity, with no distribution.
     *
     * @param halvings how finely each row is integrated; it is raised where that is needed
     */
    static @Nullable Sweep of(
            Workspace workspace,
            Density density,
            double[] fixedPart,
            TermMatrices factors,
            Sites sites,
            byte[] halvings) {
        Workers.checkInterrupt();
        double[] matrix = workspace.pattern.crossProducts(sites.precisions());
        if (!workspace.system.factor(matrix, factors)) {
            return null;
        }
        Sweep sweep = new Sweep(workspace, density, fixedPart, factors, sites, matrix, halvings);
        return Double.isFinite(sweep.value + sweep.change) ? sweep : null;
    }

    private void setSlopes(double[] predictor) {
        for (int row = 0; row < predictor.length; row++) {
            slopes[row] = sites.shifts()[row] - sites.precisions()[row] * predictor[row];
        }
    }

    /** Returns some rows' part of the log-likelihood, and of the squared change. */
    private double[] update(int from, int to) {
        TiltedDensity tilted = new TiltedDensity(density, range);
        double sum = 0;
        double squares = 0;
        for (int row = from; row < to; row++) {
            double left = 1 - sites.precisions()[row] * variances[row];
            if (!(left > 0)) {
                return new double[] {Double.NaN, Double.NaN};
            }
            double cavity = integrate(tilted, row);
            double precision = tilted.curvature / (1 - tilted.curvature * cavity);
            double cavityMean = means[row] - cavity * slopes[row];
            updated.precisions()[row] = precision;
            updated.shifts()[row] = precision * cavityMean + tilted.slope * (1 + precision * cavity);
            sum += tilted.logMass() + (cavity * slopes[row] * slopes[row] - Math.log(left)) / 2;
            double inSlope = updated.shifts()[row] - precision * means[row] - slopes[row];
            double inPrecision = (precision - sites.precisions()[row]) * variances[row];
            // The fixed effects feel a change of slope even where no random effect does.
            squares += inSlope * inSlope * Math.max(variances[row], 1 / (Math.abs(precision) + 1 / (unit() * unit())))
                    + inPrecision * inPrecision / 2;
        }
        return new double[] {sum, squares};
    }

    private double unit() {
        return workspace.design.likelihood().predictorScale();
    }

    /** Returns the cavity's variance. */
    private double integrate(TiltedDensity tilted, int row) {
        double cavity = variances[row] / (1 - sites.precisions()[row] * variances[row]);
        halvings[row] = (byte) tilted.integrate(
                row, means[row] - cavity * slopes[row], cavity, means[row], variances[row], halvings[row]);
        return cavity;
    }

    /**
     * The derivatives of the log-likelihood in the family's own parameters, and then the sums of the rows' squared
     * ones.
     */
    double[] familyScore(int count) {
        return count == 0
                ? new double[0]
                : workspace.workers.sums(means.length, (from, to) -> {
                    TiltedDensity tilted = new TiltedDensity(density, range);
                    double[] sums = new double[2 * count];
                    double[] score = new double[count];
                    for (int row = from; row < to; row++) {
                        integrate(tilted, row);
                        tilted.familyScore(score);
                        for (int j = 0; j < count; j++) {
                            sums[j] += score[j];
                            sums[count + j] += score[j] * score[j];
                        }
                    }
                    return sums;
                });
    }

    /** By order from the third, and then by row; see {@link TiltedDensity#hermiteMoments}. */
    float[][] hermiteMoments(int orders) {
        float[][] moments = new float[orders][means.length];
        workspace.workers.split(means.length, (from, to) -> {
            TiltedDensity tilted = new TiltedDensity(density, range);
            for (int row = from; row < to; row++) {
                integrate(tilted, row);
                tilted.hermiteMoments(moments);
            }
        });
        return moments;
    }
}
