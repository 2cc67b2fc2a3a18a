package dev.dusky.fit;

/** The criterion that a method maximises, as a function of the variances of a model with scalar random terms. */
public interface VarianceSurface extends Capability {
    /**
     * The log-likelihood, or what the method uses in its place, up to a constant; negative infinity where undefined.
     *
     * @param variances one for each random term, in the fit's order
     */
    double logLikelihood(double... variances);
}
