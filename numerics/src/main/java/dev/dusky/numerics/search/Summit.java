package dev.dusky.numerics.search;

/**
 * Where one climb ended.
 *
 * @param theta the covariance parameters there
 * @param startValue the criterion where the climb began
 */
public record Summit<R>(R result, double[] theta, double value, double startValue, boolean converged) {}
