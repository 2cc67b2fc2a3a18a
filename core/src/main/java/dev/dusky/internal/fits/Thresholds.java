package dev.dusky.internal.fits;

import dev.dusky.data.Table;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.internal.arrays.Orthogonalisation;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.tables.TableBuilder;
import dev.dusky.internal.text.ThresholdNames;
import dev.dusky.spi.Model;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** All of a model's thresholds, as combinations of those that are among its fixed effects. */
public final class Thresholds {
    private final double[][] weights;
    private final int estimated;

    private Thresholds(double[][] weights, int estimated) {
        this.weights = weights;
        this.estimated = estimated;
    }

    /** Where the family names no combinations, the estimated thresholds are all that there are. */
    public static Thresholds of(Model model, List<String> categories, int estimated) {
        Optional<double[][]> tied = estimated > 0 && estimated < categories.size() - 1
                ? model.thresholdWeights(categories.size() - 1, estimated)
                : Optional.empty();
        return new Thresholds(tied.orElseGet(() -> identity(estimated)), estimated);
    }

    public static Thresholds of(Fit fit) {
        return of(
                fit.recipe().model(),
                fit.categories(),
                Math.max(
                        0, fit.fixedEffects().size() - fit.recipe().fixedNames().size()));
    }

    /** Each {@code threshold} with its {@code estimate} and {@code standardError}; empty if all are fixed effects. */
    public static Optional<Table> table(Fit fit) {
        Thresholds all = of(fit);
        if (all.count() == all.estimated) {
            return Optional.empty();
        }
        double[] values = all.at(
                fit.fixedEffects().stream().mapToDouble(Estimate::estimate).toArray());
        Optional<double[][]> covariance = fit.fixedCovariance();
        TableBuilder table = new TableBuilder(List.of("threshold"), "estimate", "standardError");
        for (int k = 0; k < values.length; k++) {
            double[] row = all.weights[k];
            double variance = covariance
                    .map(matrix -> all.combine(
                            row,
                            Arrays.stream(matrix, 0, all.estimated)
                                    .mapToDouble(line -> all.combine(row, line))
                                    .toArray()))
                    .orElse(Double.NaN);
            table.add(List.of(ThresholdNames.of(fit.categories(), k)), values[k], Math.sqrt(variance));
        }
        return Optional.of(table.build());
    }

    public int count() {
        return weights.length;
    }

    /** Every threshold, from numbers that begin with the estimated ones. */
    public double[] at(double[] values) {
        return count() == estimated
                ? Arrays.copyOf(values, estimated)
                : Arrays.stream(weights)
                        .mapToDouble(row -> combine(row, values))
                        .toArray();
    }

    /** The weights of the estimated thresholds in the average of all. */
    public double[] average() {
        double[] average = new double[estimated];
        for (double[] row : weights) {
            Vectors.add(average, 1.0 / count(), row);
        }
        return average;
    }

    /** Whether these can take any values that the others can, between the same categories. */
    public boolean contains(Thresholds others) {
        double[][] columns = Stream.concat(columns(), others.columns()).toArray(double[][]::new);
        return count() == estimated || Orthogonalisation.of(columns).kept().length == estimated;
    }

    private Stream<double[]> columns() {
        return IntStream.range(0, estimated)
                .mapToObj(j -> Arrays.stream(weights).mapToDouble(row -> row[j]).toArray());
    }

    private double combine(double[] row, double[] values) {
        return Vectors.dot(row, values, 0, estimated);
    }

    private static double[][] identity(int size) {
        double[][] identity = new double[size][size];
        for (int j = 0; j < size; j++) {
            identity[j][j] = 1;
        }
        return identity;
    }
}
