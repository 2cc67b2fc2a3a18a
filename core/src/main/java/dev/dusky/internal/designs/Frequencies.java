package dev.dusky.internal.designs;

import dev.dusky.design.Design;
import dev.dusky.spi.IndependentLikelihood;
import java.util.Arrays;

/** How many observations a design's rows stand for. */
public final class Frequencies {
    private Frequencies() {}

    /** For each row, its weight where that is a frequency, and otherwise 1. They need not be whole numbers. */
    public static double[] of(Design design) {
        double[] frequencies = design.response().weights();
        if (!(design.likelihood() instanceof IndependentLikelihood rows && rows.weightsAreFrequencies())) {
            Arrays.fill(frequencies, 1);
        }
        return frequencies;
    }

    /** Whether some row stands for more or less than one observation. */
    public static boolean isTabulated(Design design) {
        return Arrays.stream(of(design)).anyMatch(frequency -> frequency != 1);
    }

    /** The number of observations. */
    public static double total(Design design) {
        return Arrays.stream(of(design)).sum();
    }

    /** Whether a frequency is a whole number, but for rounding. */
    public static boolean isWhole(double frequency) {
        return Math.abs(frequency - Math.rint(frequency)) <= 1e-9 * frequency;
    }
}
