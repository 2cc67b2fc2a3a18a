package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.design.Recipe;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.fit.Warning;
import dev.dusky.formula.Estimability;
import dev.dusky.inference.MeanFunction.Spread;
import dev.dusky.inference.MeanFunction.Value;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.text.Names;
import dev.dusky.numerics.linear.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Estimated marginal means, as in R's emmeans. They are taken over a grid of every combination of the factors' levels,
 * with each other predictor at its mean. Levels count equally, and those of a nested factor equally within their nest.
 */
public final class MarginalMeans {
    private final ReferenceGrid grid;
    private final Scale scale;
    /** Whether the grid is averaged on the response scale, and not on the predictor's. */
    private final boolean integrates;

    private final MeanFunction function;
    /** What is averaged over the grid. */
    private final MeanFunction summand;

    private final DeltaMethod delta;
    private final double[] coefficients;
    private final double[][] columns;
    private final double[] offset;
    /** For each term that is averaged over, its covariance, and its values in each row of the grid. */
    private final List<double[][]> covariances;

    private final List<double[][]> random;
    private final Set<Warning> notes = new LinkedHashSet<>();

    private MarginalMeans(Fit fit, Averaging averaging, Scale scale) {
        this.scale = scale;
        function = new MeanFunction(fit, averaging, scale);
        integrates = averaging == Averaging.POPULATION
                && fit.scale() != EffectScale.MARGINAL_MEAN
                && (function.usesEffects() || scale == Scale.RESPONSE);
        summand = integrates ? new MeanFunction(fit, averaging, Scale.RESPONSE) : function;
        grid = new ReferenceGrid(fit);
        grid.nesting.note().ifPresent(notes::add);
        delta = new DeltaMethod(fit);
        coefficients = function.coefficients();
        Recipe.Rows rows = fit.recipe().encode(grid.rows);
        columns = rows.fixedColumns();
        offset = rows.offset();
        covariances = fit.randomEffects().stream()
                .filter(term -> integrates && function.usesEffects())
                .map(RandomEffects::covariance)
                .toList();
        random = IntStream.range(0, covariances.size())
                .mapToObj(t -> Matrices.transpose(rows.randomColumns(t)))
                .toList();
    }

    /**
     * The mean for each combination of some factors' levels, named by joining them with colons. At a zero effect the
     * grid is averaged on the link scale; over the population, on the response scale, and the standard errors then
     * include the uncertainty of the variances where the method gives it. A nested factor is taken within its nest,
     * which is part of the name if labels are reused, and combinations that do not exist are left out.
     *
     * @param by columns that the model uses as factors; none gives the overall mean
     * @param averaging {@link Averaging#ZERO} or {@link Averaging#POPULATION}
     */
    public static Estimates of(Fit fit, List<String> by, Averaging averaging, Scale scale) {
        if (averaging == Averaging.CONDITIONAL) {
            throw new InputException(
                    Code.SETTING,
                    "A marginal mean belongs to no group. Take it at a zero effect or over the population.");
        }
        MarginalMeans means = new MarginalMeans(fit, averaging, scale);
        List<Combination> cells = new ArrayList<>();
        // Levels with colons in them can give two cells one name.
        Set<String> taken = new HashSet<>();
        for (ReferenceGrid.Cell cell : means.grid.cells(by)) {
            String name = Names.unused(cell.name(), taken);
            taken.add(name);
            cells.add(means.mean(name, cell));
        }
        boolean relative = fit.recipe().model().absorbsIntercept() && means.function.thresholdCount == 0;
        if (relative) {
            means.notes.add(new Warning(
                    "relative-to-baseline",
                    "The model has no intercept, so each mean is relative to a row whose columns are"
                            + " all zero: under treatment contrasts, one with every factor at its first"
                            + " level and every covariate at zero."));
        }
        return new Estimates(fit, cells, List.copyOf(means.notes), relative && scale == Scale.RESPONSE);
    }

    /** The fixed predictors that the model uses as factors. */
    public static List<String> factors(Fit fit) {
        return fit.recipe().referenceValues().stream()
                .filter(values -> values.size() > 1)
                .map(Column::name)
                .filter(fit.recipe().fixedPredictors()::contains)
                .toList();
    }

    private Combination mean(String name, ReferenceGrid.Cell cell) {
        double[] x = Arrays.stream(columns).mapToDouble(cell::average).toArray();
        double predictor = Vectors.dot(x, coefficients) + cell.average(offset);
        double[] gradient = delta.zero();
        double mean = 0;
        Optional<Absence> absence = Optional.empty();
        if (integrates) {
            for (int i = 0; i < cell.rows().length; i++) {
                Value value = add(cell.rows()[i], cell.weights()[i], gradient);
                mean += cell.weights()[i] * value.mean();
                absence = absence.or(value::absence);
            }
            if (scale == Scale.LINK && absence.isEmpty()) {
                Value link = function.linkOf(mean);
                Vectors.scale(gradient, link.inPredictor());
                Vectors.add(gradient, 1, link.inThresholds(), function.thresholdCount);
                mean = link.mean();
                absence = link.absence();
            }
        } else {
            Value value = function.at(predictor, Spread.NONE);
            delta.addFixed(gradient, 1, value, x);
            mean = value.mean();
            absence = value.absence();
        }
        Estimability.Departure departure = IntStream.range(0, cell.rows().length)
                .mapToObj(i -> grid.estimability.departure(cell.rows()[i]).times(cell.weights()[i]))
                .reduce((one, other) -> one.plus(1, other))
                .orElseThrow();
        // Departures cancel only in an average of predictors.
        boolean estimable = (integrates && !summand.isLinear())
                ? Arrays.stream(cell.rows())
                        .allMatch(row -> grid.estimability.departure(row).isEstimable())
                : departure.isEstimable();
        return new Combination(
                name,
                mean,
                gradient,
                estimable ? absence : Optional.of(Absence.INESTIMABLE),
                Optional.of(departure).filter(any -> summand.isLinear()),
                function.limits(predictor, value -> {
                    double[] own = delta.zero();
                    delta.addFixed(own, 1, value, x);
                    return delta.error(own);
                }));
    }

    /** Returns the mean in one row of the grid, and adds a multiple of its gradient. */
    private Value add(int row, double weight, double[] gradient) {
        double[] x = Arrays.stream(columns).mapToDouble(column -> column[row]).toArray();
        double predictor = Vectors.dot(x, coefficients) + offset[row];
        Spread spread = Spread.NONE;
        for (int t = 0; t < random.size(); t++) {
            spread = spread.plus(covariances.get(t), random.get(t)[row]);
        }
        Value value = summand.at(predictor, spread);
        if (value.absence().isEmpty() && summand.overreaches(predictor, spread)) {
            notes.add(Population.OVERREACH);
        }
        delta.addFixed(gradient, weight, value, x);
        for (int t = 0; t < random.size(); t++) {
            delta.addVariance(gradient, weight * value.inVariance(), t, random.get(t)[row]);
        }
        return value;
    }
}
