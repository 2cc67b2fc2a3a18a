package dev.dusky.gibbs;

import dev.dusky.design.RandomTerm;
import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A standard deviation with its prior.
 *
 * @param name as it is printed
 * @param coefficients the positions of the term's coefficients that grow with it
 */
record Deviation(String name, RandomTerm term, int[] coefficients, DeviationPrior prior) {
    /** A standard deviation that is smaller, in units of a large effect, counts as zero when a chain starts. */
    static final double LEAST_START = 1e-3;

    static Deviation ofCoefficient(RandomTerm term, int coefficient, DeviationPrior prior) {
        return new Deviation(
                term.group() + " " + prior.quantity() + " " + term.columnNames().get(coefficient),
                term,
                new int[] {coefficient},
                prior);
    }

    /** The standard deviations that a factor L gives, which are the lengths of its rows. */
    static double[] of(double[][] factor) {
        return Arrays.stream(factor)
                .mapToDouble(row -> Math.sqrt(Vectors.dot(row, row)))
                .toArray();
    }

    /**
     * The root mean square of what independent coefficients with these standard deviations add to the predictor, over
     * the rows that they reach. So it is 1 for indicators, however rare their levels are.
     */
    static double typicalEffect(double[][] columns, double[] deviations) {
        return Math.sqrt(IntStream.range(0, columns[0].length)
                .mapToDouble(row -> IntStream.range(0, columns.length)
                        .mapToDouble(c -> Math.pow(deviations[c] * columns[c][row], 2))
                        .sum())
                .filter(square -> square > 0)
                .average()
                .orElse(1));
    }

    double logDensity(double value) {
        return prior.logDensity().applyAsDouble(value);
    }
}
