package dev.dusky.models;

import java.util.function.DoubleUnaryOperator;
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

    /**
     * Draws a count whose log-probabilities, known up to a constant, are concave. The envelope for rejection is flat
     * about the mode, and geometric beyond.
     *
     * @param near a number within two standard deviations of the mode, such as the mean
     * @return the least count if none from there on is possible, and NaN if the probabilities are no numbers
     */
    static double logConcave(
            DoubleUnaryOperator log, double least, double near, double deviation, RandomGenerator random) {
        double reach = Math.ceil(deviation) + 1;
        double mode = mode(log, Math.max(least, Math.floor(near - 2 * reach)), Math.ceil(near + 2 * reach));
        double top = Double.isNaN(mode) ? mode : log.applyAsDouble(mode);
        if (!Double.isFinite(top + reach)) {
            return top == Double.NEGATIVE_INFINITY ? least : Double.NaN;
        }
        double low = Math.max(least, mode - reach);
        double high = mode + reach;
        // Concavity keeps each tail below the chord from the mode through the end of the flat part.
        double fallBelow = low == least ? Double.POSITIVE_INFINITY : (top - log.applyAsDouble(low)) / reach;
        double fallAbove = (top - log.applyAsDouble(high)) / reach;
        double below = Math.exp(-reach * fallBelow) / Math.expm1(fallBelow);
        double above = Math.exp(-reach * fallAbove) / Math.expm1(fallAbove);
        double flat = high - low + 1;
        while (true) {
            double place = random.nextDouble() * (flat + below + above);
            double count = low + Math.floor(place);
            double envelope = top;
            if (place >= flat) {
                boolean isBelow = place < flat + below;
                double fall = isBelow ? fallBelow : fallAbove;
                double distance = reach + 1 + Math.floor(random.nextExponential() / fall);
                count = isBelow ? mode - distance : mode + distance;
                envelope -= fall * distance;
            }
            if (count >= least && log.applyAsDouble(count) >= envelope - random.nextExponential()) {
                return count;
            }
        }
    }

    /** By ternary search, whose wide comparisons rounding error cannot mislead. */
    private static double mode(DoubleUnaryOperator log, double from, double to) {
        double low = from;
        double high = to;
        while (high > low && high < 0x1p52) {
            double third = Math.floor((high - low) / 3);
            if (log.applyAsDouble(low + third) < log.applyAsDouble(high - third)) {
                low += third + 1;
            } else {
                high -= third + 1;
            }
        }
        return high < 0x1p52 ? low : Double.NaN;
    }

    /** A beta variable, kept off the edges, where rounding would otherwise make it a response of another kind. */
    static double beta(double first, double second, RandomGenerator random) {
        // In logarithms, since gamma variables of tiny shapes underflow: G(a) is G(a + 1) U^(1 / a).
        double logOdds = Math.log(gamma(first + 1, random) / gamma(second + 1, random))
                - random.nextExponential() / first
                + random.nextExponential() / second;
        return Math.max(Double.MIN_NORMAL, Math.min(Math.nextDown(1.0), 1 / (1 + Math.exp(-logOdds))));
    }

    /** A gamma variable of scale 1, kept above zero. */
    static double gamma(double shape, RandomGenerator random) {
        return Math.max(
                Double.MIN_NORMAL,
                AhrensDieterMarsagliaTsangGammaSampler.of(random::nextLong, shape, 1)
                        .sample());
    }
}
