package dev.dusky.formula;

import dev.dusky.data.Column;
import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The typical values of the columns that the predictors use, at which marginal means are taken. */
final class ReferenceValues {
    private ReferenceValues() {}

    /** A factor's levels, a mean, or for a number that is cut into intervals the median of each. */
    static List<Column> of(Evaluator evaluator, int[] rows, List<Expression> predictors) {
        List<Expression> derived = predictors.stream()
                .filter(node -> !(node instanceof Expression.Name))
                .toList();

        Set<String> categories = Formula.names(Stream.concat(
                        predictors.stream()
                                .filter(Expression.Name.class::isInstance)
                                .filter(name -> !evaluator.column(name).isNumeric()),
                        derived.stream()
                                .flatMap(Expression::walk)
                                .filter(Functions::takesCategories)
                                .filter(node -> cuts(node).findAny().isEmpty())))
                .collect(Collectors.toSet());
        return Formula.names(predictors.stream())
                .filter(evaluator.table.columnNames()::contains)
                .map(name -> {
                    Column column = evaluator.table.column(name).select(rows);
                    double[] days = evaluator.dates.get(name);
                    if (days != null && !categories.contains(name)) {
                        return Column.text(
                                name,
                                Dates.text(Arrays.stream(rows)
                                        .mapToDouble(row -> days[row])
                                        .filter(Double::isFinite)
                                        .average()
                                        .orElse(0)));
                    }
                    if (!column.isNumeric() || categories.contains(name) || isRecodedPair(evaluator, derived, column)) {
                        String[] found = column.asFactor().levels().toArray(String[]::new);
                        return column.isNumeric()
                                ? Column.parse(name, found)
                                : Column.factor(name, List.of(found), found);
                    }
                    Optional<Expression> cut = derived.stream()
                            .flatMap(ReferenceValues::cuts)
                            .filter(node -> Formula.names(Stream.of(node))
                                    .filter(evaluator.table.columnNames()::contains)
                                    .toList()
                                    .equals(List.of(name)))
                            .findFirst();
                    return Column.numeric(
                            name,
                            cut.map(node -> medians(
                                            column.numbers(),
                                            evaluator.column(node).select(rows).asFactor()))
                                    .orElseGet(() -> new double[] {Vectors.mean(present(column.numbers()))}));
                })
                .toList();
    }

    /** As in emmeans, a number with two values keeps both if a condition or the like makes a factor of it. */
    private static boolean isRecodedPair(Evaluator evaluator, List<Expression> derived, Column numeric) {
        return derived.stream()
                .filter(node -> Formula.names(Stream.of(node)).anyMatch(numeric.name()::equals))
                .anyMatch(node -> Arrays.stream(present(numeric.numbers()))
                                        .distinct()
                                        .limit(3)
                                        .count()
                                == 2
                        && !evaluator.variable(node).get(0).isNumeric());
    }

    private static Stream<Expression> cuts(Expression node) {
        return node.walk()
                .filter(part ->
                        part instanceof Expression.Call call && call.function().equals("cut"));
    }

    /** A function such as ifelse() may use a row in which one of its columns is missing. */
    private static double[] present(double[] values) {
        for (double value : values) {
            if (Double.isNaN(value)) {
                return Arrays.stream(values).filter(each -> !Double.isNaN(each)).toArray();
            }
        }
        return values;
    }

    /** The lower median, which is a value of the interval's own. */
    private static double[] medians(double[] values, Column intervals) {
        int[] codes = intervals.codes();
        return IntStream.range(0, intervals.levels().size())
                .mapToDouble(level -> {
                    double[] within = IntStream.range(0, codes.length)
                            .filter(row -> codes[row] == level)
                            .mapToDouble(row -> values[row])
                            .sorted()
                            .toArray();
                    return within[(within.length - 1) / 2];
                })
                .toArray();
    }
}
