package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Recipe;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.internal.Names;
import dev.dusky.internal.Vectors;
import dev.dusky.numerics.linear.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Estimated marginal means, as in R's emmeans. They are taken over a grid of every combination of the factors' levels,
 * with each other predictor at its mean, and the grid's rows count equally.
 */
public final class MarginalMeans {
    private static final int MOST_ROWS = 200_000;

    private final MeanFunction function;
    private final DeltaMethod delta;
    private final double[][] columns;
    private final double[] offset;
    /** For each term that is averaged over, its covariance, and its values in each row of the grid. */
    private final List<double[][]> covariances;

    private final List<double[][]> random;

    private MarginalMeans(Fit fit, MeanFunction function, Table grid, boolean overEffects) {
        this.function = function;
        delta = new DeltaMethod(fit);
        Recipe.Rows rows = fit.recipe().encode(grid);
        columns = rows.fixedColumns();
        offset = rows.offset();
        rows.inestimable().stream().forEach(row -> offset[row] = Double.NaN);
        covariances = fit.randomEffects().stream()
                .filter(term -> overEffects)
                .map(RandomEffects::covariance)
                .toList();
        random = IntStream.range(0, covariances.size())
                .mapToObj(t -> Matrices.transpose(rows.randomColumns(t)))
                .toList();
    }

    /**
     * The mean for each combination of some factors' levels, named by joining them with colons. At a zero effect the
     * grid is averaged on the link scale; over the population, on the response scale, and the standard errors then
     * include the uncertainty of the variances where the method gives it.
     *
     * @param by columns that the model uses as factors; none gives the overall mean
     * @param averaging {@link Averaging#ZERO} or {@link Averaging#POPULATION}
     */
    public static Estimates of(Fit fit, List<String> by, Averaging averaging, Scale scale) {
        if (averaging == Averaging.CONDITIONAL) {
            throw new InputException(
                    "A marginal mean belongs to no group. Take it at a zero effect or over the population.");
        }
        MeanFunction function = new MeanFunction(fit, averaging, scale);
        boolean integrate = averaging == Averaging.POPULATION
                && fit.scale() != EffectScale.MARGINAL_MEAN
                && (function.usesEffects() || scale == Scale.RESPONSE);
        Table grid = grid(fit.recipe(), by);
        int cellCount = by.stream()
                .mapToInt(name -> grid.column(name).asFactor().levels().size())
                .reduce(1, (a, b) -> a * b);
        int size = grid.rowCount() / cellCount;
        MarginalMeans cells = new MarginalMeans(
                fit,
                integrate ? new MeanFunction(fit, averaging, Scale.RESPONSE) : function,
                grid,
                integrate && function.usesEffects());
        double[] means = new double[cellCount];
        double[][] gradients = new double[cellCount][];
        for (int cell = 0; cell < cellCount; cell++) {
            gradients[cell] = cells.delta.zero();
            // Averaging on the link scale is taking the whole cell as one row.
            int stride = integrate ? 1 : size;
            for (int first = cell * size; first < (cell + 1) * size; first += stride) {
                means[cell] += cells.add(first, first + stride, (double) stride / size, gradients[cell]);
            }
            means[cell] = integrate && scale == Scale.LINK
                    ? cells.function.toLink(means[cell], gradients[cell])
                    : means[cell];
        }
        List<String> names = IntStream.range(0, cellCount)
                .mapToObj(cell -> by.isEmpty()
                        ? "overall"
                        : by.stream()
                                .map(name -> grid.column(name).cell(cell * size))
                                .collect(Collectors.joining(":")))
                .toList();
        return new Estimates(fit, names, means, gradients);
    }

    /** The fixed predictors that the model uses as factors. */
    public static List<String> factors(Fit fit) {
        return fit.recipe().referenceValues().stream()
                .filter(values -> values.size() > 1)
                .map(Column::name)
                .filter(fit.recipe().fixedPredictors()::contains)
                .toList();
    }

    /** Returns a multiple of the mean at the average of some rows, and adds that multiple of its gradient. */
    private double add(int from, int to, double weight, double[] gradient) {
        ToDoubleFunction<double[]> average =
                column -> Arrays.stream(column, from, to).average().orElseThrow();
        double[] x = Arrays.stream(columns).mapToDouble(average).toArray();
        MeanFunction.Spread spread = MeanFunction.Spread.NONE;
        for (int t = 0; t < random.size(); t++) {
            spread = spread.plus(covariances.get(t), random.get(t)[from]);
        }
        MeanFunction.Value value =
                function.at(Vectors.dot(x, function.coefficients()) + average.applyAsDouble(offset), spread);
        delta.addFixed(gradient, weight, value, x);
        for (int t = 0; t < random.size(); t++) {
            delta.addVariance(gradient, weight * value.inVariance(), t, random.get(t)[from]);
        }
        return weight * value.mean();
    }

    /** Every combination of the reference values, with the given factors varying slowest. */
    private static Table grid(Recipe recipe, List<String> by) {
        List<Column> values = new ArrayList<>(recipe.referenceValues());
        List<String> factors = values.stream()
                .filter(column -> column.size() > 1)
                .map(Column::name)
                .toList();
        for (String name : by) {
            if (!factors.contains(name) || Collections.frequency(by, name) > 1) {
                throw new InputException(
                        factors.contains(name)
                                ? "The factor '" + name + "' is named twice."
                                : Names.unknown("factor among the predictors named", name, factors));
            }
        }
        values.sort(
                Comparator.comparingInt(column -> by.contains(column.name()) ? by.indexOf(column.name()) : by.size()));
        double total = values.stream().mapToDouble(Column::size).reduce(1, (a, b) -> a * b);
        if (total > MOST_ROWS) {
            throw new InputException("The factors have " + Names.number(total)
                    + " combinations, and marginal means allow " + MOST_ROWS + ".");
        }
        List<Column> columns = new ArrayList<>(values.isEmpty() ? List.of(Column.numeric("", 0)) : List.of());
        int repeats = (int) total;
        for (Column column : values) {
            repeats /= column.size();
            int run = repeats;
            columns.add(column.select(IntStream.range(0, (int) total)
                    .map(row -> row / run % column.size())
                    .toArray()));
        }
        return Table.of(columns);
    }
}
