package dev.dusky.gibbs;

import dev.dusky.design.RandomTerm;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What trials of its factor show of a term's structure. */
final class Pattern {
    final RandomTerm term;
    /** The positions of the parameters to which the factor is proportional, and of the others. */
    final int[] scales;

    final int[] shapes;
    private final List<Parameter> parameters;

    Pattern(RandomTerm term) {
        this.term = term;
        parameters = term.covariance().parameters();
        scales = IntStream.range(0, parameters.size()).filter(this::isScale).toArray();
        shapes = IntStream.range(0, parameters.size()).filter(j -> !isScale(j)).toArray();
    }

    Parameter parameter(int index) {
        return parameters.get(index);
    }

    double[] start() {
        return parameters.stream().mapToDouble(Parameter::start).toArray();
    }

    /** Valid parameters with no symmetry and no zero; each trial, from 1, gives others. */
    double[] trial(int trial) {
        return IntStream.range(0, parameters.size())
                .mapToDouble(j -> (isScale(j)
                                ? Math.abs(parameter(j).start())
                                : parameter(j).start())
                        + 0.17 * trial
                        + 0.1 * Math.sin(trial + j))
                .toArray();
    }

    /** The standard deviations when one scale is 1, the others are 0, and the shapes are at their start. */
    double[] deviationsFrom(int scale) {
        double[] values = start();
        Arrays.stream(scales).forEach(j -> values[j] = j == scale ? 1 : 0);
        return Deviation.of(term.covariance().factor(values));
    }

    /** Whether each coefficient's standard deviation is a constant times one scale, whatever the other parameters. */
    boolean scalesAreDeviations() {
        double[][] alone = Arrays.stream(scales).mapToObj(this::deviationsFrom).toArray(double[][]::new);
        return IntStream.of(1, 2).mapToObj(this::trial).allMatch(values -> {
            double[] deviations = Deviation.of(term.covariance().factor(values));
            return IntStream.range(0, deviations.length)
                    .allMatch(c -> IntStream.range(0, scales.length)
                            .anyMatch(s -> agree(deviations[c], alone[s][c] * values[scales[s]])));
        });
    }

    /** Whether a scale may be negative, and gives another covariance when it is. */
    boolean signMatters(int scale) {
        if (parameter(scale).lowerBound() >= 0) {
            return false;
        }
        double[] values = trial(1);
        double[][] before = term.covariance().factor(values);
        values[scale] = -values[scale];
        double[][] after = term.covariance().factor(values);
        double[] deviations = Deviation.of(before);
        return IntStream.range(0, before.length)
                .anyMatch(i -> IntStream.rangeClosed(0, i)
                        .anyMatch(j -> Math.abs(Vectors.dot(before[i], before[j]) - Vectors.dot(after[i], after[j]))
                                > 1e-9 * deviations[i] * deviations[j]));
    }

    double[][] correlations(double[] values) {
        double[][] rows = Vectors.copy(term.covariance().factor(values));
        double[] deviations = Deviation.of(rows);
        IntStream.range(0, rows.length).forEach(i -> Vectors.scale(rows[i], 1 / deviations[i]));
        return Matrices.outer(rows, rows);
    }

    /** Equal but for rounding. */
    static boolean agree(double first, double second) {
        return Math.abs(first - second) <= 1e-9 * Math.max(Math.abs(first), Math.abs(second));
    }

    private boolean isScale(int index) {
        return parameter(index).role() == Parameter.Role.SCALE;
    }
}
