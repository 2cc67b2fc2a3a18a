package dev.dusky.hierarchical;

import dev.dusky.fit.EffectScale;
import dev.dusky.spi.Parameter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** How each effect's loading depends on a row and on the second-order parameters. */
interface LoadingModel {
    List<Parameter> parameters();

    /** For each effect of a row, the random terms whose levels together pick it. The first are the terms themselves. */
    List<int[]> components();

    /** Sets a row's loading on each component, and returns its marginal mean. */
    double load(Unit unit, double[] parameters, double[] loadings);

    /** A term's variance on the link scale, if the model has one. */
    default OptionalDouble linkVariance(double[] parameters, int term) {
        return OptionalDouble.empty();
    }

    /** The numbers to show beside a term's variance. */
    default Map<String, Double> report(double[] parameters, int term) {
        return Map.of();
    }

    /** Whether a parameter has run to infinity, taking some of a term's loadings to zero. */
    default boolean vanishesSomewhere(double[] parameters, int term) {
        return false;
    }

    /** The same model with limits on the parameters that can run to infinity; empty if it has none. */
    default Optional<LoadingModel> bounded() {
        return Optional.empty();
    }

    /** Whether a parameter has reached such a limit. */
    default boolean isAtLimit(double[] parameters, int parameter) {
        return false;
    }

    default EffectScale scale() {
        return EffectScale.MARGINAL_LINK;
    }

    /** One component for each term. */
    static List<int[]> mainEffects(int terms) {
        return IntStream.range(0, terms).mapToObj(term -> new int[] {term}).toList();
    }
}
