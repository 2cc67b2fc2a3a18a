package dev.dusky.models;

import java.util.random.RandomGenerator;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.random.AbstractRandomGenerator;

/** Draws with the caller's generator. */
final class Sampling {
    private Sampling() {}

    static double binomial(double trials, double probability, RandomGenerator random) {
        if (trials > 50) {
            // The library inverts the distribution function, which is slow; the median of the trials' uniforms settles
            // half of them.
            double half = Math.floor((trials + 1) / 2);
            double below = gamma(half, random);
            double median = below / (below + gamma(trials + 1 - half, random));
            return median < probability
                    ? half + binomial(trials - half, (probability - median) / (1 - median), random)
                    : binomial(half - 1, probability / median, random);
        }
        int successes = 0;
        for (int trial = 0; trial < trials; trial++) {
            successes += random.nextDouble() < probability ? 1 : 0;
        }
        return successes;
    }

    /** NaN for a mean that is negative or not finite. */
    static double poisson(double mean, RandomGenerator random) {
        if (!(mean >= 0 && Double.isFinite(mean))) {
            return Double.NaN;
        }
        if (mean > 30) {
            // The time below grows with the mean, so most events are skipped by drawing when one of them arrives.
            double events = Math.floor(0.875 * mean);
            double arrival = gamma(events, random);
            return arrival < mean
                    ? events + poisson(mean - arrival, random)
                    : binomial(events - 1, mean / arrival, random);
        }
        // The library draws in this way too, but stops at 1,000 times the mean, so a rare event could never repeat.
        double limit = Math.exp(-mean);
        int events = 0;
        for (double product = mean == 0 ? 0 : random.nextDouble(); product >= limit; product *= random.nextDouble()) {
            events++;
        }
        return events;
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
