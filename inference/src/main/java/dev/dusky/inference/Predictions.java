package dev.dusky.inference;

import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.fit.Warning;
import java.util.List;

/**
 * Predictions for rows of a table, one for each and in order. The columns are {@code prediction} and {@code
 * standardError}, and for ordered categories on the response scale, where the prediction is the expected position, each
 * category's probability. A row with a missing value has missing results.
 *
 * @param notes what the user should know, such as how many groups were new
 */
public record Predictions(Table table, List<Warning> notes) {
    /**
     * Predicts. A group that was not fitted is a new draw: it is averaged over on the response scale, and its variance
     * is part of the standard error.
     */
    public static Predictions of(Fit fit, Table rows, Averaging averaging, Scale scale) {
        return new RowPredictor(fit, rows, averaging, scale).predict();
    }
}
