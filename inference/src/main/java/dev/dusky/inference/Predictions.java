package dev.dusky.inference;

import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.fit.Warning;
import java.util.List;
import java.util.OptionalDouble;

/**
 * Predictions for rows of a table, one for each and in order. The columns are {@code prediction} and {@code
 * standardError}, and for ordered categories on the response scale, where the prediction is the expected position, each
 * category's probability. Under a residual structure, {@code kriged} is 1 where they include a residual. If a row lacks
 * a result, as for a missing value, a last column <code>note</code> says why.
 *
 * @param notes what the user should know, such as how many groups were new
 */
public record Predictions(Table table, List<Warning> notes) {
    /**
     * Predicts. A group that was not fitted is a new draw: it is averaged over on the response scale, and its variance
     * is part of the standard error. Under a residual structure, a new occasion or place of a known group is predicted
     * with its residual.
     */
    public static Predictions of(Fit fit, Table rows, Averaging averaging, Scale scale) {
        return of(fit, rows, PredictionType.MEAN, averaging, scale);
    }

    /** The same for one part of a model with several predictors. */
    public static Predictions of(Fit fit, Table rows, PredictionType type, Averaging averaging, Scale scale) {
        return new RowPredictor(fit, rows, type, averaging, scale).predict(OptionalDouble.empty());
    }

    /**
     * Predicts, and appends the limits {@code lower} and {@code upper} of each mean at a confidence level. They use
     * normal quantiles. On the response scale they come by way of the link scale, and stay in the response's range.
     */
    public static Predictions of(Fit fit, Table rows, Averaging averaging, Scale scale, double level) {
        return of(fit, rows, PredictionType.MEAN, averaging, scale, level);
    }

    /** The same for one part of a model with several predictors. */
    public static Predictions of(
            Fit fit, Table rows, PredictionType type, Averaging averaging, Scale scale, double level) {
        return new RowPredictor(fit, rows, type, averaging, scale)
                .predict(OptionalDouble.of(Intervals.quantile(level, Double.POSITIVE_INFINITY)));
    }
}
