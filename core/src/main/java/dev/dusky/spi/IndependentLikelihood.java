package dev.dusky.spi;

import dev.dusky.data.Column;
import dev.dusky.design.Response;
import java.util.List;

/** A likelihood whose rows are independent given the predictor. */
public non-sealed interface IndependentLikelihood extends Likelihood {
    /** The rows' densities at the given values of {@link #parameters}. */
    Density given(double[] parameters);

    /** A row's observed response, in the terms of {@link Density#simulate}. */
    double observed(int row);

    /** Turns a simulated response for each row into columns like the observed ones. */
    default List<Column> toColumns(Response observed, double[] simulated) {
        return List.of(Column.numeric(observed.columns().get(0).name(), simulated));
    }

    /**
     * Whether the rows are normal about the predictor, with variances proportional to the one parameter, a {@link
     * Parameter.Role#DISPERSION}. The density is then a {@link MeanVarianceDensity}, and the effects integrate exactly.
     */
    default boolean isLinearNormal() {
        return false;
    }

    /**
     * Whether a weight multiplies its row's log-likelihood, so that the row stands for that many observations. {@link
     * Density#simulate} then draws one of them. If not, the weight is part of the row's own distribution, as a
     * precision or a number of trials is, and the draw must use it.
     */
    default boolean weightsAreFrequencies() {
        return !isLinearNormal();
    }
}
