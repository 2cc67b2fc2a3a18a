package dev.dusky.numerics.mixed;

import dev.dusky.numerics.linear.Workers;

/**
 * The log-likelihood as a function of the predictor, expanded about the latest point. Its arrays are overwritten by the
 * next expansion. B is minus its matrix of second derivatives.
 */
public sealed interface Surface permits RowSurface, JointSurface {
    /** Expands about a predictor and returns the log-likelihood, which is not finite outside the model's range. */
    double expand(double[] predictor, double[] parameters);

    /** The same, where a task first sets ranges of the predictor. */
    default double expand(double[] predictor, double[] parameters, Workers.RowTask setPredictor) {
        setPredictor.over(0, predictor.length);
        return expand(predictor, parameters);
    }

    double[] score();

    /** Sets the product to B times a vector. */
    void curvatureTimes(double[] vector, double[] product);

    /** Z'BZ on the block pattern. */
    double[] projectCurvature();

    /** Replaces B by a positive semi-definite matrix near it, for a step away from a region that is not concave. */
    void makeConcave();

    /** Sets the result to the derivatives in the predictor of trace(C Z'BZ), for C on the block pattern. */
    void traceGradient(double[] covariance, double[] result);
}
