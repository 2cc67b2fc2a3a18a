package dev.dusky.mcml;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The Monte Carlo error of a statistic of a chain, from leaving out one batch of consecutive draws at a time. */
final class Jackknife {
    /**
     * Each must be long beside the chain's memory, and they must be enough to give the error within about a sixth. */
    static final int BATCHES = 16;

    private Jackknife() {}

    /** The values without those of one batch; all of them for a batch of -1. */
    static double[] without(double[] values, int batch) {
        return IntStream.range(0, values.length)
                .filter(draw -> (long) draw * BATCHES / values.length != batch)
                .mapToDouble(draw -> values[draw])
                .toArray();
    }

    /** Vectors whose outer products add up to the covariance of the error. */
    static double[][] deviations(IntFunction<double[]> statisticWithout) {
        double[][] values =
                IntStream.range(0, BATCHES).mapToObj(statisticWithout).toArray(double[][]::new);
        double[] mean = Arrays.stream(Matrices.transpose(values))
                .mapToDouble(Vectors::mean)
                .toArray();
        Arrays.stream(values).forEach(value -> Vectors.add(value, -1, mean));
        return Matrices.scale(values, Math.sqrt((BATCHES - 1.0) / BATCHES));
    }

    static double logMeanExp(double[] values) {
        double largest = Arrays.stream(values).max().orElseThrow();
        return largest
                + Math.log(Arrays.stream(values)
                                .map(value -> Math.exp(value - largest))
                                .sum()
                        / values.length);
    }
}
