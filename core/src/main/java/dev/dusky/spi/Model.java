package dev.dusky.spi;

import dev.dusky.design.Response;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;

/** A family: the distribution of the response given the linear predictor. */
public interface Model extends Provider {
    /** What methods and outputs may rely on in a family. More may be added. */
    enum Trait {
        /** The dispersion is the variance of a residual that adds to the mean. */
        RESIDUAL_VARIANCE,
        /** The mean is a probability p, and a row's variance is p (1 - p) over its weighted trials. */
        BINOMIAL_VARIANCE,
        /** A row's variance is its mean over its weight. */
        POISSON_VARIANCE,
        /** No single value has a probability of its own, so under zero inflation every zero is a structural one. */
        CONTINUOUS,
        /** The response counts events, so that its mean is a rate. */
        COUNTS
    }

    /** The names of the links it offers, the default first. */
    List<String> links();

    /**
     * The inverse of one of the links, which is NaN outside the link's range. It gives the mean; in a model with {@link
     * Parameter.Role#LOCATION} parameters, it gives the probability up to a threshold from the threshold less the
     * predictor.
     */
    DoubleUnaryOperator inverseLink(String link);

    /** Its own options. They share one name space with the estimator's. */
    default List<Option<?>> options() {
        return List.of();
    }

    /**
     * Whether a constant added to the predictor either changes nothing (Cox) or is undone by adding it to every
     * {@link Parameter.Role#LOCATION} parameter (thresholds). The design then has no intercept column.
     */
    default boolean absorbsIntercept() {
        return false;
    }

    /** Whether it uses {@link Response#strata}. If not, a formula with {@code strata()} is refused. */
    default boolean acceptsStrata() {
        return false;
    }

    /** What it promises; by default nothing. */
    default Set<Trait> traits() {
        return Set.of();
    }

    /** Whether another family is this one with a parameter at its bound, so that a likelihood ratio can test it. */
    default boolean tendsTo(Model simpler) {
        return false;
    }

    /** Whether its options in two settings define the same likelihood, so that fits under them can be compared. */
    default boolean isSameLikelihood(Settings first, Settings second) {
        return true;
    }

    /**
     * Binds the family to the observed responses.
     *
     * @param link one of {@link #links}
     * @throws dev.dusky.InputException if a response is outside the family's range
     */
    Likelihood bind(Response response, String link, Settings settings);

    /** Other names for this family, such as R's, each with the link that it has by default. */
    default Map<String, String> aliases() {
        return Map.of();
    }

    /**
     * The mean response at a predictor, for a family in which that is not the inverse link, such as a truncated one.
     *
     * @param reported the family's own numbers by name, as {@link Likelihood#report} gives them, and its {@code
     * dispersion}
     */
    default Optional<DoubleUnaryOperator> responseMean(String link, Map<String, Double> reported) {
        return Optional.empty();
    }

    /**
     * For a family whose {@link Parameter.Role#LOCATION} parameters are only some of its thresholds: a row for each
     * threshold, with the weights of those parameters in it. Each row sums to one. It is asked only where the two
     * numbers differ, and is empty if the family has no such model.
     */
    default Optional<double[][]> thresholdWeights(int thresholds, int estimated) {
        return Optional.empty();
    }
}
