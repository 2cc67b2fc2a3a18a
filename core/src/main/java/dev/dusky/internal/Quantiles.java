package dev.dusky.internal;

import java.util.Arrays;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** Sample quantiles. */
public final class Quantiles {
    private Quantiles() {}

    /** As R's default, type 7, at probabilities above 0. */
    public static double[] of(double[] values, double... probabilities) {
        Percentile percentile = new Percentile().withEstimationType(Percentile.EstimationType.R_7);
        percentile.setData(values);
        return Arrays.stream(probabilities)
                .map(probability -> percentile.evaluate(100 * probability))
                .toArray();
    }
}
