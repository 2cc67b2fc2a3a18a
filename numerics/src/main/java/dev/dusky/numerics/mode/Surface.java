package dev.dusky.numerics.mode;

import dev.dusky.numerics.linear.Workers;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * The log-likelihood as a function of the predictor, expanded about the latest point. Its arrays are overwritten by the
 * next expansion. B is minus its matrix of second derivatives.
 */
public sealed interface Surface permits RowSurface, JointSurface, LayeredSurface {
    /** Expands about a predictor and returns the log-likelihood, which is not finite outside the model's range. */
    double expand(double[] predictor, double[] parameters);

    /** The same, where a task first sets ranges of the predictor. */
    default double expand(double[] predictor, double[] parameters, Workers.RowTask setPredictor) {
        setPredictor.over(0, predictor.length);
        return expand(predictor, parameters);
    }

    /** The same surface row by row; empty if the likelihood couples its rows. */
    Optional<RowSurface> rows();

    double[] score();

    /** Sets the product to B times a vector. */
    void curvatureTimes(double[] vector, double[] product);

    /** Sets the product to B times a vector, and returns what a task sums over the ranges of rows as they are ready. */
    double[] curvatureTimes(double[] vector, double[] product, BiFunction<Integer, Integer, double[]> sums);

    /** Z'BZ on the block pattern. */
    double[] projectCurvature();

    /** Replaces B by a positive semi-definite matrix near it, for a step away from a region that is not concave. */
    void makeConcave();

    /** Sets the result to the derivatives in the predictor of trace(C Z'BZ), for C on the block pattern. */
    void traceGradient(double[] covariance, double[] result);

    /** Replaces B by its expectation, where the model has one. */
    void useExpectedCurvature();

    /** The sum of squared scores over weights, which is Pearson's statistic under the expected B; 0 without rows. */
    double pearson();

    /** The derivatives in some of the model's own parameters, which are locations. */
    Locations locations(int[] indices);

    /**
     * The derivatives in the model's own parameters of share * log-likelihood - trace(C Z'BZ) / 2 + shifts' score, for
     * the C last given to {@link #traceGradient}.
     */
    ParameterScore parameterScore(double[] shifts, double share);

    /**
     * Derivatives in the model's own parameters.
     *
     * @param information the sum of the outer products of the rows' gradients
     */
    record ParameterScore(double[] gradient, double[][] information) {}

    /**
     * Derivatives in the location parameters.
     *
     * @param cross minus the mixed derivatives with the predictor, by location and then row
     * @param curvature minus the second derivatives among the locations
     */
    record Locations(double[] gradient, double[][] cross, double[][] curvature) {}
}
