package dev.dusky.it;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.TDistribution;

/** Small data sets whose groups have effects of a given distribution. */
final class LevelData {
    static final int ROWS = 6;

    private LevelData() {}

    /**
     * Levels {@code g}, with a copy {@code same}, each of two halves {@code h}. The responses are the normal {@code y},
     * the binary {@code hit} and the {@code count}.
     *
     * @param effects a level's intercept and slope
     */
    static Table of(int levels, Function<Random, double[]> effects) {
        Random random = new Random(1989);
        List<double[]> drawn =
                Stream.generate(() -> effects.apply(random)).limit(levels).toList();
        double[] x = DoubleStream.generate(random::nextGaussian)
                .limit((long) ROWS * levels)
                .toArray();
        IntToDoubleFunction predictor =
                row -> 0.5 + drawn.get(row / ROWS)[0] + (0.5 + drawn.get(row / ROWS)[1]) * x[row];
        BiFunction<String, IntToDoubleFunction, Column> column = (name, value) -> Column.numeric(
                name, IntStream.range(0, x.length).mapToDouble(value).toArray());
        return Table.of(
                column.apply("g", row -> Math.floorDiv(row, ROWS)),
                column.apply("same", row -> Math.floorDiv(row, ROWS)),
                column.apply("h", row -> row % 2),
                column.apply("x", row -> x[row]),
                column.apply("y", row -> predictor.applyAsDouble(row) + random.nextGaussian() / 2),
                column.apply(
                        "hit", row -> random.nextDouble() * (1 + Math.exp(-predictor.applyAsDouble(row))) < 1 ? 1 : 0),
                column.apply("count", row -> poisson(Math.exp(Math.min(4, predictor.applyAsDouble(row))), random)));
    }

    /** A t with 3 degrees of freedom. */
    static double heavy(Random random) {
        return random.nextGaussian()
                / Math.sqrt(DoubleStream.generate(random::nextGaussian)
                                .limit(3)
                                .map(z -> z * z)
                                .sum()
                        / 3);
    }

    /** A mixture with the probability 0.3, and a deviation of 0.4 within a component. */
    static double twoKinds(Random random, double separation) {
        return (random.nextDouble() < 0.3 ? -0.7 : 0.3) * separation + 0.4 * random.nextGaussian();
    }

    /** The expectation of a function under a density, on a grid that widens outwards. */
    static double integral(DoubleUnaryOperator density, DoubleUnaryOperator function, double spacing) {
        double sum = 0;
        for (double u = -8; u < 8; u += spacing) {
            sum += spacing * Math.cosh(u) * density.applyAsDouble(Math.sinh(u)) * function.applyAsDouble(Math.sinh(u));
        }
        return sum;
    }

    static double normal(double x, double variance) {
        return Math.exp(-x * x / (2 * variance)) / Math.sqrt(2 * Math.PI * variance);
    }

    static DoubleUnaryOperator student(double freedom, double squaredScale) {
        TDistribution t = new TDistribution(freedom);
        return b -> t.density(b / Math.sqrt(squaredScale)) / Math.sqrt(squaredScale);
    }

    private static double poisson(double mean, Random random) {
        int count = 0;
        for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
            count++;
        }
        return count;
    }
}
