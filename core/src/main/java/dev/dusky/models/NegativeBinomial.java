package dev.dusky.models;

import java.util.random.RandomGenerator;

/**
 * Counts with mean m and variance m (1 + phi), where phi may be zero. With alpha = phi / m, the log-probability is
 * measured from the saturated one, as in Loader's saddle-point form, so that neither huge counts nor the Poisson limit
 * cancel:
 *
 * <pre>
 * log Poisson(y; y) + excess(y, alpha) + y log(1 + (m - y) / (y (1 + phi))) - log(1 + alpha g) / alpha,
 * g = (m - y) / (1 + alpha y).
 * </pre>
 */
record NegativeBinomial(Jet logMean, Jet phi) implements CountDistribution {
    /** S(alpha / (1 + alpha y)) - S(alpha) - log(1 + alpha y) / 2, with S the remainder of Stirling's formula. */
    static Jet excess(double count, Jet alpha) {
        Jet spread = alpha.times(count);
        return Series.stirlingRemainder(alpha.over(spread.plus(1)))
                .minus(Series.stirlingRemainder(alpha))
                .minus(spread.log1p().times(0.5));
    }

    @Override
    public Jet logProbability(double count) {
        Jet mean = mean();
        if (count == 0) {
            return mean.times(Series.logRatio(phi)).times(-1);
        }
        Jet alpha = phi.over(mean);
        Jet logRatio = logMean.plus(-Math.log(count));
        Jet relativeGap = logRatio.expm1();
        Jet inflation = phi.plus(1);
        Jet inflationAtCount = alpha.times(count).plus(1);
        Jet gap = relativeGap.times(count).over(inflationAtCount);
        return Series.log1p(
                        relativeGap.over(inflation), logRatio.exp().plus(phi).over(inflation))
                .times(count)
                .minus(gap.times(Series.logRatio(alpha.times(gap), inflation.over(inflationAtCount))))
                .plus(excess(count, alpha))
                .plus(Special.saturatedPoisson(count));
    }

    @Override
    public Jet mean() {
        return logMean.exp();
    }

    @Override
    public double variance() {
        return mean().value() * (1 + phi.value());
    }

    @Override
    public double draw(RandomGenerator random) {
        double mean = mean().value();
        double shape = mean / phi.value();
        return Sampling.poisson(
                shape > 0 && Double.isFinite(shape) ? phi.value() * Sampling.gamma(shape, random) : mean, random);
    }
}
