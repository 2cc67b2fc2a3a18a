package dev.dusky.design;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.spi.Model;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A formula with what it learned from the data it was fitted to, which turns other rows into the same columns. */
public interface Recipe {
    String formula();

    Model model();

    String link();

    /** The names of X's columns, as R gives them. */
    List<String> fixedNames();

    /** The fixed terms other than the intercept. */
    List<FixedTerm> fixedTerms();

    /** The columns of the table that the fixed effects use. */
    List<String> fixedPredictors();

    /**
     * For each column of the table that a predictor or offset uses, its typical values: the levels of one that is used
     * as a factor, and the mean of any other.
     */
    List<Column> referenceValues();

    /** The formulas of any predictors beside the mean's, in their order. */
    default Map<Predictor, Recipe> predictors() {
        return Map.of();
    }

    /** The residual structure as it was written; empty if the residuals are independent. */
    default Optional<String> residual() {
        return Optional.empty();
    }

    /** Applies the formula to other rows. */
    Rows encode(Table data);

    /**
     * Rows in the model's terms, with NaN where a value is missing. Each part is computed when asked for, and raises an
     * {@link InputException} if a column that it needs is absent or a predictor has a new level.
     */
    interface Rows {
        /** X, by column and then row. */
        double[][] fixedColumns();

        /** The rows whose predictor would depend on a column that was dropped, such as an empty cell's. */
        BitSet inestimable();

        double[] offset();

        /** The values that multiply a random term's coefficients, by column and then row. */
        double[][] randomColumns(int term);

        /** Each row's level of a random term's group. */
        Column levels(int term);
    }
}
