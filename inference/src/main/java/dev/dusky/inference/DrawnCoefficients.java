package dev.dusky.inference;

import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.internal.arrays.MatrixColumn;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.Frequencies;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.mode.RowSurface;
import dev.dusky.numerics.results.Linearisation;
import dev.dusky.spi.IndependentLikelihood;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;

/**
 * One draw of the fixed effects given the data, less their estimates. Many estimated coefficients absorb noise, as
 * predicted effects do, and the responses would seem to vary too little about them.
 *
 * @param onRows what the draw adds to each row's fixed part
 * @param inEffects how the predicted random effects move with it, in the user's units
 * @param undrawn the degrees of freedom, for each observation, of coefficients too uncertain for a normal draw
 */
record DrawnCoefficients(double[] onRows, double[] inEffects, double undrawn) {
    /** The variance of a row's predictor, in large effects, from which its draw fades out: that of ten events. */
    private static final double VAGUE = 0.1;
    /** The draws from which each row's variance is estimated. */
    private static final int PROBES = 32;

    /**
     * Empty where it makes no difference, or is not wanted: a dispersion by maximum likelihood has shrunk with the
     * residuals already.
     */
    static Optional<DrawnCoefficients> of(
            Fit fit, Design design, Optional<Linearisation> known, RandomGenerator random) {
        int count = design.fixedNames().size();
        if (!areMany(count, Frequencies.total(design))
                || count != WholeFit.of(fit).fixedEffects().size()
                || !(design.likelihood() instanceof IndependentLikelihood)
                || !(fit.isRestricted() || design.likelihood().parameters().isEmpty())) {
            return Optional.empty();
        }
        // The other checks need no working model where there are no random terms.
        return (design.randomTerms().isEmpty() ? Linearisation.of(fit) : known)
                .flatMap(Sampler::of)
                .map(sampler -> sampler.draw(random));
    }

    /** Pearson's statistic falls by their count, and its standard deviation is about the root of twice the rows. */
    static boolean areMany(double count, double observations) {
        return count >= Math.sqrt(2 * observations) / 4;
    }

    /** In the orthogonal basis. */
    private record Sampler(Linearisation linear, DenseCholesky information) {
        /** This much information is added, so that a coefficient that has run off has a finite variance. */
        private static final double LEAST = 1e-3;

        static Optional<Sampler> of(Linearisation linear) {
            List<MatrixColumn> columns = linear.workspace().fixed.matrix.columns();
            double[][] information = new double[columns.size()][];
            double unit = linear.workspace().design.likelihood().predictorScale();
            for (int j = 0; j < information.length; j++) {
                information[j] =
                        reduced(linear, linear.curvatureTimes(columns.get(j).view()));
                information[j][j] += LEAST / (unit * unit);
            }
            return Optional.ofNullable(DenseCholesky.of(information)).map(factor -> new Sampler(linear, factor));
        }

        /** A'v, where A is X less what the random effects take up of it. */
        private static double[] reduced(Linearisation linear, double[] vector) {
            return linear.workspace()
                    .fixedProducts(
                            Vectors.sum(vector, -1, linear.curvatureTimes(linear.onRows(linear.effectsOf(vector)))));
        }

        /** Normal, about the posterior mean to first order: -V A'(w' h) / 2, with h each row's variance. */
        DrawnCoefficients draw(RandomGenerator random) {
            Design design = linear.workspace().design;
            RowSurface surface = linear.workspace().independentRows();
            double[] variances = rowVariances(random);
            double vague = PredictorsLikelihood.isLinearNormal(design)
                    ? Double.POSITIVE_INFINITY
                    : VAGUE * Math.pow(design.likelihood().predictorScale(), 2);
            double[] shares = Arrays.stream(variances)
                    .map(variance -> 1 / Math.hypot(1, variance / vague))
                    .toArray();
            double[] skew = new double[shares.length];
            double undrawn = 0;
            for (int row = 0; row < skew.length; row++) {
                double drawn = shares[row] * shares[row] * variances[row];
                skew[row] = -surface.weightSlopes()[row] * drawn / 2;
                undrawn += linear.multiple() * surface.weights()[row] * (variances[row] - drawn);
            }
            double[] rows = onRows(Vectors.sum(normal(random), 1, information.solve(reduced(linear, skew))));
            double[] effects = linear.effectsOf(linear.curvatureTimes(rows));
            Vectors.scale(effects, -1);
            double[] ofEffects = linear.onRows(effects);
            Arrays.setAll(rows, row -> shares[row] * (rows[row] + ofEffects[row]) - ofEffects[row]);
            return new DrawnCoefficients(
                    rows, linear.workspace().random.toUser(effects), undrawn / Frequencies.total(design));
        }

        private double[] rowVariances(RandomGenerator random) {
            double[] variances = linear.workspace().rowVector();
            for (int probe = 0; probe < PROBES; probe++) {
                double[] rows = onRows(normal(random));
                Vectors.add(rows, -1, linear.onRows(linear.effectsOf(linear.curvatureTimes(rows))));
                Arrays.setAll(variances, row -> variances[row] + rows[row] * rows[row] / PROBES);
            }
            return variances;
        }

        /** Its squared length is set to its mean, so that the checks vary less with the seed. */
        private double[] normal(RandomGenerator random) {
            double[] standard = DoubleStream.generate(random::nextGaussian)
                    .limit(linear.workspace().fixed.size())
                    .toArray();
            Vectors.scale(standard, Math.sqrt(standard.length / Vectors.dot(standard, standard)));
            return information.correlate(standard);
        }

        private double[] onRows(double[] coefficients) {
            double[] rows = linear.workspace().rowVector();
            linear.workspace()
                    .fixed
                    .matrix
                    .addTimes(coefficients, rows, 0, linear.workspace().design.rowCount());
            return rows;
        }
    }
}
