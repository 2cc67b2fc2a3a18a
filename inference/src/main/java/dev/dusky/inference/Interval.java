package dev.dusky.inference;

/**
 * A confidence interval. A variance component is given as a standard deviation or a correlation.
 *
 * @param lower NaN if the method gives none; infinite if the data set no limit
 */
public record Interval(String name, double estimate, double lower, double upper) {}
