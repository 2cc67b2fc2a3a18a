package dev.dusky.models;

import java.util.random.RandomGenerator;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.KempSmallMeanPoissonSampler;
import org.apache.commons.rng.sampling.distribution.LargeMeanPoissonSampler;

/** Draws with the caller's generator. */
final class Sampling {
    /** So many uniforms cost about as much as the two gamma variables that would halve them. */
    private static final int FEW_TRIALS = 50;

    /** Where the library's own Poisson sampler changes its algorithm. */
    private static final double LARGE_MEAN = 40;

    /** The library counts in an int, and takes no mean above this. */
    private static final double LARGEST_MEAN = 0.5 * Integer.MAX_VALUE;

    private Sampling() {}

    static double binomial(double trials, double probability, RandomGenerator random) {
        if (trials > FEW_TRIALS) {
            // The library's sampler builds a table for each probability; the median of the trials' uniforms settles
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
        if (mean > LARGEST_MEAN) {
            // Most events are skipped by drawing when one of them arrives.
            double events = Math.floor(0.875 * mean);
            double arrival = gamma(events, random);
            return arrival < mean
                    ? events + poisson(mean - arrival, random)
                    : binomial(events - 1, mean / arrival, random);
        }
        if (mean >= LARGE_MEAN) {
            return LargeMeanPoissonSampler.of(random::nextLong, mean).sample();
        }
        // The library's default for small means stops at 1,000 times the mean, so a rare event could never repeat.
        return mean == 0
                ? 0
                : KempSmallMeanPoissonSampler.of(random::nextLong, mean).sample();
    }

    /** A gamma variable of scale 1, kept above zero. */
    static double gamma(double shape, RandomGenerator random) {
        return Math.max(
                Double.MIN_NORMAL,
                AhrensDieterMarsagliaTsangGammaSampler.of(random::nextLong, shape, 1)
                        .sample());
    }
}
