package dev.dusky.inference;

import dev.dusky.fit.Fit;

/**
 * A likelihood-ratio test, with the two fits whose likelihoods it compares.
 *
 * @param refitted whether restricted fits had to be made again by maximum likelihood
 */
public record NestedTest(LikelihoodRatio ratio, Fit first, Fit second, boolean refitted) {}
