package dev.dusky.models;

import java.util.random.RandomGenerator;

/** A distribution on the whole numbers. Its jets are in the logarithm of its mean before any truncation. */
interface CountDistribution {
    /** Keeps its relative precision where the probability of zero is near 1, which truncation relies on. */
    Jet logProbability(double count);

    Jet mean();

    double variance();

    double draw(RandomGenerator random);

    /** Draws given that the count is not zero. */
    default double drawPositive(RandomGenerator random) {
        double positive = -Math.expm1(logProbability(0).value());
        if (!(positive > 0)) {
            return Double.NaN;
        }
        if (positive > 0.02) {
            double count;
            do {
                count = draw(random);
            } while (count == 0);
            return count;
        }
        // Nearly every draw would be rejected, so the distribution function is inverted.
        double left = positive * random.nextDouble();
        for (double count = 1; ; count++) {
            double probability = Math.exp(logProbability(count).value());
            left -= probability;
            if (!(left > 0 && probability > 1e-16 * positive)) {
                return count;
            }
        }
    }
}
