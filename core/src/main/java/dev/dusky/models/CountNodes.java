package dev.dusky.models;

import java.util.Arrays;

/**
 * A rule for summing over a Conway-Maxwell-Poisson distribution to rounding error, in a number of terms that hardly
 * grows with its mean. Where the terms vary smoothly their sum is their integral, which the trapezoidal rule gives with
 * an exponentially small error (Trefethen and Weideman 2014).
 */
record CountNodes(double[] counts, double[] logWeights) {
    /** Terms that are smaller than the largest by this logarithm are left out. */
    private static final double NEGLIGIBLE = 55;

    /** Beyond this, neighbouring counts are no longer distinct numbers. */
    private static final double LARGEST_MEAN = 1e15;

    private static final double MOST_SINGLE_TERMS = 600;

    /** The sum hands over to the integral by a normal distribution function with this centre and deviation. */
    private static final double HANDOVER = 40;

    private static final double HANDOVER_WIDTH = 4;
    private static final double LOG_STEP = 0.03;

    /** The rule has no nodes if the mean is too large or nu is no number. */
    static CountNodes covering(double mean, double nu) {
        if (!(mean < LARGEST_MEAN && Double.isFinite(nu))) {
            return new CountNodes(new double[0], new double[0]);
        }
        // The tails are no heavier than a Poisson one to the power nu (Bernstein's bound), or than a geometric one.
        double depth = NEGLIGIBLE / nu;
        double square = 2 * depth * (mean + 1);
        double low = Math.floor(mean - Math.sqrt(square) - 2);
        double high = mean + 4 + Math.min(depth / 3 + Math.sqrt(depth * depth / 9 + square), NEGLIGIBLE * (mean + 1));
        if (low > 0) {
            return evenly(low, high, Math.max(1, Math.floor(Math.sqrt(mean / nu) / 2)));
        }
        return high < MOST_SINGLE_TERMS ? evenly(0, high, 1) : skewed(high);
    }

    private static CountNodes evenly(double low, double high, double stride) {
        double[] counts = new double[(int) ((high - low) / stride) + 1];
        Arrays.setAll(counts, i -> low + i * stride);
        double[] logWeights = new double[counts.length];
        Arrays.fill(logWeights, Math.log(stride));
        return new CountNodes(counts, logWeights);
    }

    /** The first counts one by one, and the long tail as an integral in the logarithm of the count. */
    private static CountNodes skewed(double high) {
        int singles = (int) (2 * HANDOVER);
        double[] counts = new double[singles + (int) (Math.log(high / HANDOVER_WIDTH) / LOG_STEP) + 1];
        double[] logWeights = new double[counts.length];
        for (int i = 0; i < counts.length; i++) {
            counts[i] = i < singles ? i : HANDOVER_WIDTH * Math.exp((i - singles) * LOG_STEP);
            double z = (counts[i] - HANDOVER) / HANDOVER_WIDTH;
            logWeights[i] = i < singles
                    ? Special.logNormalCdf(-z)
                    : (z > 10 ? 0 : Special.logNormalCdf(z)) + Math.log(LOG_STEP * counts[i]);
        }
        return new CountNodes(counts, logWeights);
    }
}
