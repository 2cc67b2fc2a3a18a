package dev.dusky.mcml;

import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;

/**
 * The mean of a function of a chain's draws, with the error that its initial monotone sequence of autocovariances gives
 * (Geyer 1992).
 *
 * @param memory how many draws are worth one independent draw; at least 1
 */
record ChainMean(double mean, double error, double memory) {
    static ChainMean of(double[] values) {
        double mean = Vectors.mean(values);
        double[] centred = Arrays.stream(values).map(value -> value - mean).toArray();
        double variance = autocovariance(centred, 0);
        double sum = -variance;
        double pair = Double.POSITIVE_INFINITY;
        for (int lag = 0; lag + 1 < values.length / 2; lag += 2) {
            pair = Math.min(pair, autocovariance(centred, lag) + autocovariance(centred, lag + 1));
            if (!(pair > 0)) {
                break;
            }
            sum += 2 * pair;
        }
        double memory = variance > 0 ? Math.max(1, sum / variance) : 1;
        return new ChainMean(mean, Math.sqrt(variance * memory / values.length), memory);
    }

    private static double autocovariance(double[] centred, int lag) {
        double sum = 0;
        for (int i = lag; i < centred.length; i++) {
            sum += centred[i] * centred[i - lag];
        }
        return sum / centred.length;
    }
}
