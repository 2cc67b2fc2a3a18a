package dev.dusky.models;

import java.util.random.RandomGenerator;

/**
 * Counts with mean m and variance phi m (Consul and Famoye 1992; Joe and Zhu 2005): with theta = m / sqrt(phi) and
 * lambda = 1 - 1 / sqrt(phi), p(y) = theta / (theta + lambda y) Poisson(y; theta + lambda y). For phi below 1 the
 * counts end where theta + lambda y does, and the probabilities sum to 1 only approximately.
 */
record GeneralizedPoisson(Jet logMean, Jet logPhi) implements CountDistribution {
    /** An underdispersed count has no probability to speak of so many standard deviations from its mean. */
    private static final double REACH = 10;

    @Override
    public Jet logProbability(double count) {
        Jet logShrinkage = logPhi.times(-0.5);
        if (count == 0) {
            return logMean.plus(logShrinkage).exp().times(-1);
        }
        Jet logRatio = logMean.plus(-Math.log(count));
        Jet gap = logRatio.expm1().times(logShrinkage.exp());
        // (theta + lambda y) / y, which is 1 + gap.
        Jet rate = logRatio.plus(logShrinkage).exp().minus(logShrinkage.expm1());
        if (!(rate.value() > 0)) {
            return Jet.IMPOSSIBLE;
        }
        Jet logRate = Series.log1p(gap, rate);
        return logRate.minus(gap)
                .times(count)
                .plus(logRatio.plus(logShrinkage).minus(logRate))
                .plus(Special.saturatedPoisson(count));
    }

    @Override
    public Jet mean() {
        return logMean.exp();
    }

    @Override
    public double variance() {
        return Math.exp(logMean.value() + logPhi.value());
    }

    @Override
    public double draw(RandomGenerator random) {
        if (logPhi.value() < 0) {
            return drawUnderdispersed(0, random);
        }
        // All who ever live in a branching process with Poisson(theta) founders and Poisson(lambda) children each.
        double lambda = -Math.expm1(-logPhi.value() / 2);
        double generation = Sampling.poisson(Math.exp(logMean.value() - logPhi.value() / 2), random);
        double total = generation;
        while (generation > 0) {
            generation = Sampling.poisson(lambda * generation, random);
            total += generation;
        }
        return total;
    }

    @Override
    public double drawPositive(RandomGenerator random) {
        return logPhi.value() < 0 ? drawUnderdispersed(1, random) : CountDistribution.super.drawPositive(random);
    }

    /** The sum of the probabilities, for phi below 1. */
    double total() {
        double deviation = Math.sqrt(variance());
        double stride = Math.max(1, Math.floor(deviation / 8));
        double sum = 0;
        for (double count = Math.max(0, Math.floor(mean().value() - REACH * deviation));
                count <= mean().value() + REACH * (deviation + 2);
                count += stride) {
            sum += stride * Math.exp(logProbability(count).value());
        }
        return sum;
    }

    private double drawUnderdispersed(double least, RandomGenerator random) {
        return Sampling.logConcave(
                count -> logProbability(count).value(), least, mean().value(), Math.sqrt(variance()), random);
    }
}
