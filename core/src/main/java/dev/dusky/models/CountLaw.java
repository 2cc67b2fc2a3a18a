package dev.dusky.models;

import java.util.random.RandomGenerator;

/** A {@link CountFamily} under a link, with or without its zeros. */
record CountLaw(double[] counts, PositiveLink link, CountFamily family, Jet[] parameters, boolean truncated)
        implements Law {
    /**
     * Below this logarithm of the mean, every probability is a whole power of the mean to rounding error. It is
     * continued as that, since the mean itself would underflow.
     */
    private static final double LEAST = -100;

    @Override
    public Jet logDensity(int row, double predictor) {
        Jet logMean = link.logMeanJet(predictor);
        if (!Double.isFinite(logMean.value())) {
            return Jet.IMPOSSIBLE;
        }
        Jet log = at(logMean.value()).logProbability(counts[row]);
        return log.plus(Math.rint(log.first()) * Math.min(0, logMean.value() - LEAST))
                .in(logMean);
    }

    @Override
    public Jet mean(double predictor) {
        Jet logMean = link.logMeanJet(predictor);
        return truncated && Double.isFinite(logMean.value())
                ? at(logMean.value()).mean().in(logMean)
                : logMean.exp();
    }

    @Override
    public double variance(int row, double mean) {
        double logMean = Math.log(mean);
        if (!(logMean < Double.POSITIVE_INFINITY)) {
            return Double.NaN;
        }
        return at(truncated ? Roots.ofIncreasing(x -> at(x).mean(), mean, LEAST, logMean) : logMean)
                .variance();
    }

    @Override
    public double information(int row, double predictor) {
        double slope = family.isExponential() ? mean(predictor).first() : Double.NaN;
        return Double.isFinite(slope)
                ? slope * slope / at(link.logMean(predictor)).variance()
                : Double.NaN;
    }

    @Override
    public double draw(int row, double predictor, RandomGenerator random) {
        double logMean = link.logMean(predictor);
        return Double.isFinite(logMean) ? at(logMean).draw(random) : Double.NaN;
    }

    private CountDistribution at(double logMean) {
        CountDistribution whole = family.at(Math.max(LEAST, logMean), parameters);
        return truncated ? new ZeroTruncated(whole) : whole;
    }
}
