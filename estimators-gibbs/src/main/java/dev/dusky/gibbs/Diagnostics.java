package dev.dusky.gibbs;

import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/** The rank-normalised split R-hat and bulk effective sample size of Vehtari and others (2021). */
record Diagnostics(double splitRHat, double effectiveSize) {
    /** From chains of equal length. A constant has nothing to converge to, and passes. */
    static Diagnostics of(double[][] chains) {
        int length = chains[0].length / 2;
        double[] all = Arrays.stream(chains)
                .flatMapToDouble(chain -> Arrays.stream(chain, 0, 2 * length))
                .toArray();
        double median = new Median().evaluate(all);
        if (Arrays.stream(all).allMatch(value -> value == all[0])) {
            return new Diagnostics(1, all.length);
        }
        double[][] bulk = normalScores(all, length);
        double[][] tails = normalScores(
                Arrays.stream(all).map(value -> Math.abs(value - median)).toArray(), length);
        return new Diagnostics(
                Math.sqrt(Math.max(pooledVariance(bulk) / within(bulk), pooledVariance(tails) / within(tails))),
                effectiveSize(bulk));
    }

    /** The half chains, with each value replaced by the normal score of its rank; ties share theirs. */
    private static double[][] normalScores(double[] all, int length) {
        double[] sorted = all.clone();
        Arrays.sort(sorted);
        double[] scores = new double[all.length];
        for (int first = 0, end = 0; first < sorted.length; first = end) {
            while (end < sorted.length && Double.compare(sorted[end], sorted[first]) == 0) {
                end++;
            }
            Arrays.fill(
                    scores,
                    first,
                    end,
                    Math.sqrt(2) * Erf.erfInv(2 * ((first + end + 1) / 2.0 - 0.375) / (all.length + 0.25) - 1));
        }
        return IntStream.range(0, all.length / length)
                .mapToObj(half -> Arrays.stream(all, half * length, (half + 1) * length)
                        .map(value -> scores[Arrays.binarySearch(sorted, value)])
                        .toArray())
                .toArray(double[][]::new);
    }

    private static double within(double[][] chains) {
        return Arrays.stream(chains).mapToDouble(Vectors::variance).average().orElseThrow()
                * chains[0].length
                / (chains[0].length - 1);
    }

    private static double pooledVariance(double[][] chains) {
        return within(chains) * (chains[0].length - 1) / chains[0].length
                + Vectors.variance(
                                Arrays.stream(chains).mapToDouble(Vectors::mean).toArray())
                        * chains.length
                        / (chains.length - 1);
    }

    /** Geyer's initial monotone sequence of paired autocorrelations. */
    private static double effectiveSize(double[][] chains) {
        int length = chains[0].length;
        double within = within(chains);
        double pooled = pooledVariance(chains);
        double[][] centred = Arrays.stream(chains)
                .map(chain -> {
                    double mean = Vectors.mean(chain);
                    return Arrays.stream(chain).map(value -> value - mean).toArray();
                })
                .toArray(double[][]::new);
        IntToDoubleFunction correlation = lag -> 1
                - (within
                                - Arrays.stream(centred)
                                                .mapToDouble(chain -> Vectors.dot(
                                                        chain, Arrays.copyOfRange(chain, lag, length), length - lag))
                                                .average()
                                                .orElseThrow()
                                        / length)
                        / pooled;
        double time = -1;
        double previous = Double.POSITIVE_INFINITY;
        for (int lag = 0; lag + 1 < length && previous > 0; lag += 2) {
            previous = Math.min(previous, correlation.applyAsDouble(lag) + correlation.applyAsDouble(lag + 1));
            time += 2 * Math.max(0, previous);
        }
        return chains.length * length / Math.max(time, 1 / Math.log10((double) chains.length * length));
    }
}
