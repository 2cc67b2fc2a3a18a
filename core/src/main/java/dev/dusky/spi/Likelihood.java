package dev.dusky.spi;

import dev.dusky.design.Feature;
import dev.dusky.fit.Warning;
import dev.dusky.internal.text.ThresholdNames;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;

/** A model bound to responses: the log-likelihood given the linear predictor. Immutable. */
public sealed interface Likelihood permits IndependentLikelihood, JointLikelihood {
    /** The model's own parameters, on the scale on which they are estimated. */
    default List<Parameter> parameters() {
        return List.of();
    }

    /** A predictor that suits this row's response and is inside the link's range. */
    double startingPredictor(int row);

    /** The size of a large effect on the predictor. It is 1 unless the predictor carries the response's units. */
    default double predictorScale() {
        return 1;
    }

    /** The numbers to show for the parameters that are neither locations nor the dispersion, by name. */
    default Map<String, Double> report(double[] parameters) {
        return Map.of();
    }

    /**
     * The inverse of {@link #report}: the value of one parameter at which it gives these numbers, or NaN if there is
     * none. If this is empty, Dusky searches for the value whenever a user sets the numbers.
     */
    default OptionalDouble fromReport(int parameter, Map<String, Double> reported) {
        return OptionalDouble.empty();
    }

    /**
     * The categories between which the {@link Parameter.Role#LOCATION} parameters lie, from lowest to highest. By
     * default those must be named as {@code low|high}.
     */
    default List<String> categories() {
        return ThresholdNames.categories(parameters().stream()
                .filter(parameter -> parameter.role() == Parameter.Role.LOCATION)
                .map(Parameter::name)
                .toList());
    }

    /** How many rows end in an event; empty unless the responses are times that may be censored. */
    default OptionalInt events() {
        return OptionalInt.empty();
    }

    /** What a method must know of beyond this interface; by default nothing. */
    default Set<Feature> features() {
        return Set.of();
    }

    /** How the responses were read, where that was a choice, such as which level is success; in sentences. */
    default List<String> notes() {
        return List.of();
    }

    /** What the user should know about a fit that ended at these parameters. */
    default List<Warning> warnings(double[] parameters) {
        return List.of();
    }
}
