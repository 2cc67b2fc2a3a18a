package dev.dusky.models;

import java.util.random.RandomGenerator;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.random.AbstractRandomGenerator;

/** Draws from Commons Math's distributions with the caller's generator. */
final class Sampling {
    private Sampling() {}

    static double binomial(double trials, double probability, RandomGenerator random) {
        if (trials > 50) {
            return new BinomialDistribution(new Adapter(random), (int) Math.round(trials), probability).sample();
        }
        int successes = 0;
        for (int trial = 0; trial < trials; trial++) {
            successes += random.nextDouble() < probability ? 1 : 0;
        }
        return successes;
    }

    static double poisson(double mean, RandomGenerator random) {
        return mean == 0
                ? 0
                : new PoissonDistribution(
                                new Adapter(random),
                                mean,
                                PoissonDistribution.DEFAULT_EPSILON,
                                PoissonDistribution.DEFAULT_MAX_ITERATIONS)
                        .sample();
    }

    /** A gamma variable of scale 1, kept above zero. */
    static double gamma(double shape, RandomGenerator random) {
        return Math.max(Double.MIN_NORMAL, new GammaDistribution(new Adapter(random), shape, 1).sample());
    }

    private static final class Adapter extends AbstractRandomGenerator {
        private final RandomGenerator random;

        Adapter(RandomGenerator random) {
            this.random = random;
        }

        @Override
        public void setSeed(long seed) {
            throw new UnsupportedOperationException("The caller seeds its own generator.");
        }

        @Override
        public double nextDouble() {
            return random.nextDouble();
        }
    }
}
