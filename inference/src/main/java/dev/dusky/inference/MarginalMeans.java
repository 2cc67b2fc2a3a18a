package dev.dusky.inference;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.fit.Warning;
import dev.dusky.formula.Estimability;
import dev.dusky.formula.LearnedRecipe;
import dev.dusky.inference.MeanFunction.Value;
import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Estimated marginal means, as in R's emmeans. They are taken over a grid of every combination of the factors' levels,
 * with each other predictor at its mean. Levels count equally, and those of a nested factor equally within their nest.
 * {@link Means} also takes them at chosen values, and gives trends and comparisons.
 */
public final class MarginalMeans {
    private final Scale scale;
    /** Whether the grid is averaged on the response scale, and not on the predictor's. */
    private final boolean integrates;

    private final Estimand estimand;
    /** What is averaged over the grid. */
    private final Estimand summand;

    private final DeltaMethod delta;
    /** The grid, for each of the summand's parts. */
    private final List<PredictorRows> predictors;

    private final List<Estimability> estimabilities;
    private final Set<Warning> notes = new LinkedHashSet<>();

    /** For a reference grid's rows, or for those with one predictor moved. */
    MarginalMeans(Fit fit, PredictionType type, Averaging averaging, Scale scale, Table rows) {
        this.scale = scale;
        estimand = new Estimand(fit, type, averaging, scale);
        estimand.note(type).ifPresent(notes::add);
        integrates = averaging == Averaging.POPULATION
                && fit.scale() != EffectScale.MARGINAL_MEAN
                && (estimand.function().usesEffects() || scale == Scale.RESPONSE);
        summand = integrates && scale == Scale.LINK ? estimand.ofFirstPart(averaging) : estimand;

        delta = new DeltaMethod(fit);
        predictors = summand.parts.stream()
                .map(part -> new PredictorRows(estimand.whole, part, rows, integrates ? averaging : Averaging.ZERO))
                .toList();
        estimabilities = summand.parts.stream()
                .map(part -> new Estimability(LearnedRecipe.of(part.fit().recipe()), rows))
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
        return of(fit, by, PredictionType.MEAN, averaging, scale);
    }

    /** The same for one part of a model with several predictors. */
    public static Estimates of(Fit fit, List<String> by, PredictionType type, Averaging averaging, Scale scale) {
        return Means.of(fit).by(by).type(type).averaging(averaging).scale(scale).estimates();
    }

    /** The fixed predictors that the model uses as factors. */
    public static List<String> factors(Fit fit) {
        return fit.recipe().referenceValues().stream()
                .filter(values -> values.size() > 1)
                .map(Column::name)
                .filter(fit.recipe().fixedPredictors()::contains)
                .toList();
    }

    boolean averagesResponses() {
        return integrates;
    }

    /** What is to be said of the means that were taken so far. */
    List<Warning> notes() {
        return List.copyOf(notes);
    }

    Combination mean(ReferenceGrid.Cell cell) {
        MeanFunction function = estimand.function();
        double[] linear = predictors.stream()
                .mapToDouble(rows -> cell.average(rows::predictor))
                .toArray();
        double[] gradient = delta.zero();
        double mean = 0;
        Optional<Absence> absence = Optional.empty();
        if (integrates) {
            for (int i = 0; i < cell.rows().length; i++) {
                Estimand.Result value = add(cell.rows()[i], cell.weights()[i], gradient);
                mean += cell.weights()[i] * value.mean();
                absence = absence.or(value::absence);
            }
            if (scale == Scale.LINK && absence.isEmpty()) {
                Value link = function.linkOf(mean);
                Vectors.scale(gradient, link.inPredictor());
                Vectors.add(gradient, 1, link.inThresholds(), link.inThresholds().length);
                mean = link.mean();
                absence = link.absence();
            }
        } else {
            Estimand.Result value = estimand.at(linear, Collections.nCopies(linear.length, Spread.NONE));
            gradient = atAverage(cell, value);
            mean = value.mean();
            absence = value.absence();
        }
        // Departures cancel only in an average of predictors.
        boolean estimable = estimabilities.stream()
                .allMatch(rows -> (integrates && !summand.isLinear())
                        ? Arrays.stream(cell.rows())
                                .allMatch(row -> rows.departure(row).isEstimable())
                        : departure(rows, cell).isEstimable());
        return new Combination(
                cell.name(),
                mean,
                gradient,
                estimable ? absence : Optional.of(Absence.INESTIMABLE),
                Optional.of(departure(estimabilities.get(0), cell)).filter(any -> summand.isLinear()),
                estimand.limits(linear[0], value -> delta.error(atAverage(cell, value))));
    }

    private static Estimability.Departure departure(Estimability rows, ReferenceGrid.Cell cell) {
        return IntStream.range(0, cell.rows().length)
                .mapToObj(i -> rows.departure(cell.rows()[i]).times(cell.weights()[i]))
                .reduce((one, other) -> one.plus(1, other))
                .orElseThrow();
    }

    /** The gradient of a function of a cell's average predictors. */
    private double[] atAverage(ReferenceGrid.Cell cell, Estimand.Result value) {
        double[] gradient = delta.zero();
        for (int k = 0; k < value.inParts().size(); k++) {
            for (int i = 0; i < cell.rows().length; i++) {
                predictors
                        .get(k)
                        .addFixed(gradient, cell.weights()[i], value.inParts().get(k), cell.rows()[i]);
            }
        }
        delta.addFamily(gradient, 1, value.inFamily());
        return gradient;
    }

    /** Returns the mean in one row of the grid, and adds a multiple of its gradient. */
    private Estimand.Result add(int row, double weight, double[] gradient) {
        double[] linear =
                predictors.stream().mapToDouble(rows -> rows.predictor(row)).toArray();
        List<Spread> spreads = predictors.stream().map(rows -> rows.spread(row)).toList();
        Estimand.Result value = summand.at(linear, spreads);
        if (value.absence().isEmpty() && summand.function().overreaches(linear[0], spreads.get(0))) {
            notes.add(Population.OVERREACH);
        }
        for (int k = 0; k < value.inParts().size(); k++) {
            predictors.get(k).addFixed(gradient, weight, value.inParts().get(k), row);
            predictors
                    .get(k)
                    .addVariances(delta, gradient, weight, value.inParts().get(k), row);
        }
        delta.addFamily(gradient, weight, value.inFamily());
        return value;
    }
}
