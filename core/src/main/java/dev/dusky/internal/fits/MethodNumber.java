package dev.dusky.internal.fits;

import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.ParameterEstimate;
import dev.dusky.fit.ParameterKey;
import java.util.OptionalDouble;

/** The numbers that Dusky's own methods add to a fit's parameters and that inference then needs. */
public enum MethodNumber {
    /** The standard deviation of a penalty on the fixed effects. */
    PENALTY("penalty"),
    /** The Monte Carlo error of the log-likelihood. */
    LOG_LIKELIHOOD_ERROR("logLikelihoodError"),
    /** How many independent blocks there are, each with one draw of non-normal effects. */
    BLOCKS("blocks");

    private final String field;

    MethodNumber(String field) {
        this.field = field;
    }

    public FitBuilder set(FitBuilder fit, double value) {
        return fit.parameter(field, value);
    }

    /** A family may have a number of the same name, which is not this one. */
    public OptionalDouble of(Fit fit) {
        return fit.estimates().stream()
                .filter(estimate -> estimate.key().kind() == ParameterKey.Kind.METHOD
                        && estimate.parameter().label().equals(field))
                .mapToDouble(ParameterEstimate::estimate)
                .findFirst();
    }
}
