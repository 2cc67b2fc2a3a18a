package dev.dusky.internal.arrays;

import java.util.Arrays;

/** Sample quantiles. Commons Math's Percentile refuses a probability of 0, and mishandles NaN and infinite values. */
public final class Quantiles {
    private Quantiles() {}

    /** As R's default, type 7, without the values that are NaN; NaN if no other is left. */
    public static double[] of(double[] values, double... probabilities) {
        double[] sorted = Arrays.stream(values)
                .filter(value -> !Double.isNaN(value))
                .sorted()
                .toArray();
        return Arrays.stream(probabilities)
                .map(probability -> sorted.length == 0 ? Double.NaN : at(sorted, probability))
                .toArray();
    }

    /** How many of some sorted values are less than another. */
    public static int countBelow(double[] sorted, double value) {
        int low = 0;
        for (int high = sorted.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (sorted[middle] < value) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private static double at(double[] sorted, double probability) {
        if (!(probability >= 0 && probability <= 1)) {
            throw new IllegalArgumentException("No quantile has the probability " + probability + ".");
        }
        double position = (sorted.length - 1) * probability;
        double lower = sorted[(int) position];
        double upper = sorted[(int) Math.ceil(position)];
        double share = position - Math.floor(position);
        return lower == upper ? lower : (1 - share) * lower + share * upper;
    }
}
