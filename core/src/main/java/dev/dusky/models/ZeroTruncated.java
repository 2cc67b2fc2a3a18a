package dev.dusky.models;

import java.util.random.RandomGenerator;

/** A count given that it is not zero: p(y) / (1 - p(0)). */
record ZeroTruncated(CountDistribution parent) implements CountDistribution {
    @Override
    public Jet logProbability(double count) {
        return count == 0
                ? Jet.IMPOSSIBLE
                : parent.logProbability(count).minus(positive().log());
    }

    @Override
    public Jet mean() {
        return parent.mean().over(positive());
    }

    @Override
    public double variance() {
        double logZero = parent.logProbability(0).value();
        double mean = mean().value();
        // Where nearly every count is 1, the difference is rounding error.
        return Math.max(1e-15, parent.variance() / -Math.expm1(logZero) - mean * mean * Math.exp(logZero));
    }

    @Override
    public double draw(RandomGenerator random) {
        return parent.drawPositive(random);
    }

    private Jet positive() {
        return parent.logProbability(0).expm1().times(-1);
    }
}
