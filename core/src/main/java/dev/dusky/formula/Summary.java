package dev.dusky.formula;

import dev.dusky.data.Column;
import dev.dusky.internal.arrays.Quantiles;
import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;

/**
 * A statistic of a whole column, such as its mean. It is learned once, and leaves out missing values whatever {@code
 * na.rm} says, since R would otherwise lose every row.
 */
record Summary(List<String> parameters, BiFunction<Arguments, double[], double[]> ofSorted) implements FormulaFunction {
    static Map<String, FormulaFunction> functions() {
        return Map.of(
                "mean", of(Vectors::mean),
                "sum", of(values -> Arrays.stream(values).sum()),
                "var", of(Summary::variance),
                "sd", of(values -> Math.sqrt(variance(values))),
                "median", of(sorted -> quantile(sorted, 0.5)),
                "min", of(sorted -> sorted[0]),
                "max", of(sorted -> sorted[sorted.length - 1]),
                "IQR", of(sorted -> quantile(sorted, 0.75) - quantile(sorted, 0.25)),
                "range",
                        new Summary(List.of("x", "na.rm"), (given, sorted) ->
                                new double[] {sorted[0], sorted[sorted.length - 1]}),
                "quantile", new Summary(List.of("x", "probs", "na.rm"), Summary::quantiles));
    }

    @Override
    public List<Column> apply(Arguments given) {
        double[] values = values(given);
        if (values.length != 1) {
            throw given.error("This gives " + values.length + " numbers where one is needed.");
        }
        return List.of(given.evaluator.repeated(given.call, values[0]));
    }

    double[] values(Arguments given) {
        if (given.has("na.rm") && given.truth("na.rm").isEmpty()) {
            throw given.error(given.call.function()
                    + "() takes one column. For the least or greatest of several in each row, use pmin() or pmax().");
        }
        return given.learn(
                length -> length > 0,
                () -> ofSorted.apply(
                        given,
                        Arrays.stream(given.present(given.numbers("x")))
                                .sorted()
                                .toArray()));
    }

    private static double quantile(double[] values, double probability) {
        return Quantiles.of(values, probability)[0];
    }

    private static Summary of(ToDoubleFunction<double[]> statistic) {
        return new Summary(List.of("x", "na.rm"), (given, sorted) -> new double[] {statistic.applyAsDouble(sorted)});
    }

    private static double variance(double[] values) {
        double mean = Vectors.mean(values);
        return Arrays.stream(values)
                        .map(value -> (value - mean) * (value - mean))
                        .sum()
                / (values.length - 1);
    }

    private static double[] quantiles(Arguments given, double[] sorted) {
        double[] probabilities = given.has("probs") ? given.list("probs") : new double[] {0, 0.25, 0.5, 0.75, 1};
        if (!Arrays.stream(probabilities).allMatch(probability -> probability >= 0 && probability <= 1)) {
            throw given.error("The probabilities must lie between 0 and 1.");
        }
        return Quantiles.of(sorted, probabilities);
    }
}
