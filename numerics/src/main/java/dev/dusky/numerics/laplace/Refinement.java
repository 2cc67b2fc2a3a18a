package dev.dusky.numerics.laplace;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.numerics.mode.ModeFinder;
import org.jspecify.annotations.Nullable;

/** Improves on the normal approximation about the mode, as quadrature does. */
public interface Refinement {
    /**
     * The improved integral, and the posterior expectations that its gradient needs.
     *
     * @param gain the logarithm of the integral less that of the Laplace approximation
     * @param score the expected score of each row
     * @param spherical the expected u
     * @param factorGradients the expected derivative of the log-likelihood in each term's factor
     * @param parameterGradient the same in the model's own parameters
     * @param sensitivity minus twice the derivative in H, which Laplace's approximation takes to be the inverse of H
     * @param covariance the posterior covariance of u; on the block pattern, like the sensitivity
     */
    record Integral(
            double gain,
            double[] score,
            double[] spherical,
            TermMatrices factorGradients,
            double[] parameterGradient,
            double[] sensitivity,
            double[] covariance) {}

    /** Integrates about a mode at which the workspace is expanded and factored; null if the integral is not finite. */
    @Nullable
    Integral integrate(ModeFinder.Mode mode, TermMatrices factors);
}
