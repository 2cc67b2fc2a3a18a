package dev.dusky.inference;

/**
 * A likelihood-ratio test.
 *
 * @param p from an equal mixture of chi-squared on the degrees of freedom and on one fewer if the null is on the
 *     boundary; that is exact for one new variance and conservative for several
 * @param onBoundary whether the smaller model sets a variance to zero, or is another limit of the larger
 */
public record LikelihoodRatio(double statistic, int degreesOfFreedom, double p, boolean onBoundary) {}
