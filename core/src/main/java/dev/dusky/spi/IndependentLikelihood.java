package dev.dusky.spi;

/** A likelihood whose rows are independent given the predictor. */
public non-sealed interface IndependentLikelihood extends Likelihood {
    /** The rows' densities at the given values of {@link #parameters}. */
    Density given(double[] parameters);

    /**
     * Whether the rows are normal about the predictor, with variances proportional to the one parameter, a {@link
     * Parameter.Role#DISPERSION}. The density is then a {@link MeanVarianceDensity}, and the effects integrate exactly.
     */
    default boolean isLinearNormal() {
        return false;
    }
}
