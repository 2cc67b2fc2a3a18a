package dev.dusky.models;

import dev.dusky.fit.Warning;
import java.util.List;

/** The distributions of a family of counts, which its plain and its truncated model share. */
interface CountFamily {
    List<OwnParameter> own();

    /** Where the own numbers start, as they are reported, for counts with this mean and variance. */
    double[] starts(double mean, double variance);

    /** The distribution whose mean has this logarithm, at the estimated values of the own numbers. */
    CountDistribution at(double logMean, Jet[] parameters);

    /** Whether it is an exponential family in its mean, so that the variance gives the expected curvature. */
    default boolean isExponential() {
        return true;
    }

    /** What to say of a fit to counts with this mean, beyond that it is at a limit. */
    default List<Warning> warnings(double mean, double[] parameters, boolean truncated) {
        return List.of();
    }
}
