package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.arrays.Quantiles;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Workers;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Statistics of the data, at index 0, and of each simulated data set. Each response is measured against all those of
 * its row, so the data and the simulations are treated alike, and the data's rank among them is a p-value.
 */
final class Discrepancies {
    /** The share of a row's responses from which each of its tails is extrapolated. */
    private static final double TAIL = 0.2;

    /** The sum of squared standardised responses. */
    final double[] pearson;

    final double[] zeros;

    /** The number of responses beyond all others of their row. */
    final double[] outside;

    /** Roughly minus the logarithm of the tail probability of the most extreme response. */
    final double[] extremes;

    /** By data set, the number of responses that have each rank. */
    private final int[][] rankCounts;

    private final int[] order;
    private int added;
    private int extremePlace;
    private boolean areWhole = true;
    private double largest;

    private Discrepancies(int sets) {
        pearson = new double[sets];
        zeros = new double[sets];
        outside = new double[sets];
        extremes = new double[sets];
        rankCounts = new int[sets][sets];
        order = IntStream.range(0, sets).toArray();
    }

    static Discrepancies of(Replicates replicates, RandomGenerator random) {
        double[] first = replicates.responses().apply(0);
        Discrepancies all = new Discrepancies(first.length);
        all.add(first, random);
        for (int place = 1; place < replicates.rows().length; place++) {
            Workers.checkInterrupt();
            all.add(replicates.responses().apply(place), random);
        }
        return all;
    }

    /** Whether every response is a whole number. */
    boolean areWhole() {
        return areWhole;
    }

    boolean areBinary() {
        return areWhole && largest <= 1;
    }

    /** The place of the data's most extreme response. */
    int extremePlace() {
        return extremePlace;
    }

    /** Kolmogorov and Smirnov's distance of the ranks from uniform. */
    double[] distances() {
        double[] distances = new double[order.length];
        for (int set = 0; set < order.length; set++) {
            long below = 0;
            for (int rank = 0; rank < order.length; rank++) {
                below += rankCounts[set][rank];
                // In whole numbers, so that equal distances tie.
                distances[set] =
                        Math.max(distances[set], (double) Math.abs(below * order.length - (rank + 1L) * added));
            }
        }
        Vectors.scale(distances, 1.0 / added / order.length);
        return distances;
    }

    private void add(double[] responses, RandomGenerator random) {
        double[] sorted = responses.clone();
        Arrays.sort(sorted);
        int last = sorted.length - 1;
        if (!Double.isFinite(sorted[last] - sorted[0])) {
            throw new InputException(Code.NOT_APPLICABLE, "The fitted model gives responses too large to simulate.");
        }
        double mean = Vectors.mean(responses);
        double variance = Vectors.variance(responses);
        for (int set = 0; set <= last; set++) {
            double response = responses[set];
            pearson[set] += variance > 0 ? (response - mean) * (response - mean) / variance : 0;
            zeros[set] += response == 0 ? 1 : 0;
            outside[set] += response < sorted[1] || response > sorted[last - 1] ? 1 : 0;
            areWhole &= response == Math.rint(response);
        }
        largest = Math.max(largest, sorted[last]);
        addRanks(responses, sorted, random);
        int tail = (int) (TAIL * sorted.length);
        addTail(responses, sorted[tail], -1);
        addTail(responses, sorted[last - tail], 1);
        added++;
    }

    /** Ties are broken at random. */
    private void addRanks(double[] responses, double[] sorted, RandomGenerator random) {
        int[] taken = new int[sorted.length];
        for (int i = 0; i < order.length; i++) {
            int pick = i + random.nextInt(order.length - i);
            int set = order[pick];
            order[pick] = order[i];
            order[i] = set;
            int lowest = Quantiles.countBelow(sorted, responses[set]);
            rankCounts[set][lowest + taken[lowest]++]++;
        }
    }

    /** A rank cannot tell a near miss from a gross one, so the tail beyond a threshold is taken as exponential. */
    private void addTail(double[] responses, double threshold, int side) {
        int count = 0;
        double total = 0;
        for (double response : responses) {
            double excess = side * (response - threshold);
            count += excess > 0 ? 1 : 0;
            total += Math.max(0, excess);
        }
        double rarity = Math.log((double) responses.length / count);
        for (int set = 0; set < responses.length; set++) {
            double excess = side * (responses[set] - threshold);
            // A large count where events are rare must not set its own scale.
            double extremity = rarity + excess * count / (areWhole ? total - excess + 1 : total);
            if (excess > 0 && extremity > extremes[set]) {
                extremes[set] = extremity;
                extremePlace = set == 0 ? added : extremePlace;
            }
        }
    }
}
