package dev.dusky.internal.predictors;

import dev.dusky.design.Predictor;
import dev.dusky.spi.Density;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.MeanVarianceDensity;
import dev.dusky.spi.ParameterDerivatives;
import java.util.random.RandomGenerator;

/** The rows' densities in the mean's predictor, with the further ones fixed. */
public final class PredictorsDensity implements Density {
    final PredictorsLikelihood likelihood;
    /** The further predictors, by row. */
    final double[][] predictors;

    final FamilyDensities densities;
    final int zeroPlace;
    final int dispersionPlace;

    PredictorsDensity(PredictorsLikelihood likelihood, double[][] predictors, FamilyDensities densities) {
        this.likelihood = likelihood;
        this.predictors = predictors;
        this.densities = densities;
        zeroPlace = likelihood.place(Predictor.ZERO_INFLATION);
        dispersionPlace = likelihood.place(Predictor.DISPERSION);
    }

    /** What {@link RowExpansion} gives, in the one predictor and without its cost. */
    @Override
    public double evaluate(int row, double predictor, Derivatives derivatives) {
        ZeroPart zero = likelihood.zero;
        if (zero == null) {
            return family(row).evaluate(row, predictor, derivatives);
        }
        double weight = likelihood.frequencies[row];
        double logit = predictors[zeroPlace - 1][row];
        if (!zero.zeros().get(row)) {
            return family(row).evaluate(row, predictor, derivatives) - weight * softplus(logit);
        }
        if (zero.isHurdle()) {
            derivatives.set(0, 0, 0);
            return -weight * softplus(-logit);
        }
        double own = family(row).evaluate(row, predictor, derivatives) / weight;
        double share = logistic(own - logit);
        double score = derivatives.score() / weight;
        // A zero that the family cannot explain says nothing of its predictor, however steep the family's density.
        double spread = share == 0 ? 0 : share * logistic(logit - own) * score;
        derivatives.set(
                share * derivatives.score(),
                share * derivatives.curvature() - weight * spread * score,
                share * derivatives.curvatureSlope()
                        + spread * (3 * derivatives.curvature() - weight * (1 - 2 * share) * score * score));
        return Double.isFinite(own) ? weight * (softplus(own - logit) - softplus(-logit)) : Double.NEGATIVE_INFINITY;
    }

    @Override
    public void differentiate(int row, double predictor, ParameterDerivatives derivatives) {
        RowExpansion at = new RowExpansion(this, true);
        double[] point = new double[at.size];
        point[0] = predictor;
        at.expand(row, point);
        for (int k = 1; k < at.size; k++) {
            PredictorBasis part = likelihood.parts.get(k - 1);
            for (int j = 0; j < part.size(); j++) {
                double value = part.columns()[j][row];
                derivatives.first(
                        part.first() + j, value * at.first(k), value * at.second(0, k), -value * at.third(0, 0, k));
                for (int l = 1; l <= k; l++) {
                    PredictorBasis other = likelihood.parts.get(l - 1);
                    for (int i = 0; i < (l == k ? j + 1 : other.size()); i++) {
                        derivatives.second(
                                part.first() + j, other.first() + i, value * other.columns()[i][row] * at.second(l, k));
                    }
                }
            }
        }
        for (int j = 0; j < likelihood.shared.length; j++) {
            derivatives.first(
                    likelihood.coefficientCount + j,
                    at.first(at.size + j),
                    at.second(0, at.size + j),
                    -at.third(0, 0, at.size + j));
        }
    }

    /** The family's, at a typical dispersion. A row's overall mean is {@link #overallMean}. */
    @Override
    public double mean(double predictor) {
        return densities.typical.mean(predictor);
    }

    /** With the structural zeros. */
    public double overallMean(int row, double predictor) {
        return (1 - zeroProbability(row)) * family(row).mean(predictor);
    }

    /** The distance from the overall mean in standard deviations; NaN if the family gives no variance. */
    public double pearson(int row, double predictor) {
        if (!(family(row) instanceof MeanVarianceDensity moments)) {
            return Double.NaN;
        }
        double mean = moments.mean(predictor);
        double zero = zeroProbability(row);
        double response = likelihood.observed(row) == 0 ? 0 : moments.response(row);
        return (response - (1 - zero) * mean)
                / Math.sqrt(
                        (1 - zero) * (moments.variance(row, mean) + zero * mean * mean / likelihood.frequencies[row]));
    }

    @Override
    public double simulate(int row, double predictor, RandomGenerator random) {
        return zeroPlace > 0 && random.nextDouble() < zeroProbability(row)
                ? 0
                : family(row).simulate(row, predictor, random);
    }

    private double zeroProbability(int row) {
        return zeroPlace < 0 ? 0 : logistic(predictors[zeroPlace - 1][row]);
    }

    private Density family(int row) {
        return dispersionPlace < 0 ? densities.typical : densities.at(predictors[dispersionPlace - 1][row]);
    }

    static double logistic(double logit) {
        return 1 / (1 + Math.exp(-logit));
    }

    /** log(1 + exp(x)). A log-density needs no relative accuracy near zero, and log1p is several times slower. */
    static double softplus(double x) {
        return Math.max(x, 0) + Math.log(1 + Math.exp(-Math.abs(x)));
    }
}
