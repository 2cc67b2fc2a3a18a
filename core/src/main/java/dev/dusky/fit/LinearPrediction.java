package dev.dusky.fit;

import dev.dusky.data.Table;
import org.jspecify.annotations.Nullable;

/** Best linear prediction of conditional means, for methods whose random effects add to the mean. */
public interface LinearPrediction extends Capability {
    /**
     * Predicts each unit, whether or not it was sampled. The columns are {@code prediction} and {@code
     * meanSquaredError}, missing where the unit has a missing value.
     */
    Table predict(Table units);

    /**
     * Predicts the weighted average over the units of each domain. The columns are {@code domain}, {@code units},
     * {@code prediction} and {@code meanSquaredError}.
     *
     * @param weights the column of weights; null for equal ones
     * @throws dev.dusky.InputException if a unit has a missing value or a negative weight
     */
    Table predictDomains(Table units, String domain, @Nullable String weights);
}
