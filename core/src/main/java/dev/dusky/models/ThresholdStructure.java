package dev.dusky.models;

import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * How an ordinal model's thresholds are tied together. Some of the thresholds are themselves the parameters, and each
 * other is a combination of those with weights that sum to one. A constant added to the parameters therefore moves all
 * thresholds alike.
 *
 * <p>Structures that estimate equally many of the same thresholds are the same model with the same parameters, so the
 * two numbers identify a fit's structure.
 */
enum ThresholdStructure {
    FLEXIBLE,
    /** t[k] + t[last - k] is the same for every k. The lower half and the last are estimated. */
    SYMMETRIC,
    /** t[k] = t[0] + (t[last] - t[0]) k / last. The first and the last are estimated. */
    EQUIDISTANT;

    static ThresholdStructure named(String name) {
        return valueOf(name.toUpperCase(Locale.ROOT));
    }

    /** The positions of the thresholds that are parameters, among so many. */
    int[] estimated(int count) {
        int leading = switch (this) {
            case FLEXIBLE -> count;
            case SYMMETRIC -> count / 2;
            case EQUIDISTANT -> 1;
        };
        return IntStream.range(0, count)
                .filter(k -> k < leading || k == count - 1)
                .toArray();
    }

    /** For each threshold, the weights of the parameters in it. */
    double[][] weights(int count) {
        int[] estimated = estimated(count);
        int last = estimated.length - 1;
        double[][] weights = new double[count][estimated.length];
        for (int k = 0; k < count; k++) {
            int place = Arrays.binarySearch(estimated, k);
            int mirror = count - 1 - k;
            if (place >= 0) {
                weights[k][place] = 1;
            } else if (this == EQUIDISTANT || mirror == k) {
                weights[k][0] = mirror / (count - 1.0);
                weights[k][last] = k / (count - 1.0);
            } else {
                weights[k][0] = 1;
                weights[k][last] = 1;
                weights[k][mirror] = -1;
            }
        }
        return weights;
    }

    /** Parameters near some increasing thresholds, at which the structure's own increase too. */
    double[] start(double[] thresholds) {
        int[] estimated = estimated(thresholds.length);
        if (estimated.length == thresholds.length) {
            return thresholds;
        }
        double centre = Vectors.mean(thresholds);
        return Arrays.stream(estimated)
                .mapToDouble(k -> centre + (thresholds[k] - thresholds[thresholds.length - 1 - k]) / 2)
                .toArray();
    }
}
