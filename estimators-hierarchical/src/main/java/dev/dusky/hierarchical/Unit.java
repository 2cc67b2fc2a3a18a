package dev.dusky.hierarchical;

/**
 * What a covariance model may know of one row.
 *
 * @param mean the inverse link of the fixed predictor, with its first two derivatives
 * @param variance the variance function there: the paper's h
 * @param columns the row of X in the orthogonal basis
 */
record Unit(double mean, double slope, double curvature, double variance, double[] columns) {}
