package dev.dusky.inference;

import dev.dusky.formula.Estimability;
import dev.dusky.internal.arrays.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A mean, or a weighted sum of means, with its gradient in the fit's parameters.
 *
 * @param computed the value with the dropped fixed effects taken as zero, which may not be estimable
 * @param departure from estimability, if the value is linear in the fixed effects; then a difference of two that are
 *     not estimable may be
 */
record Combination(
        String name,
        double computed,
        double[] gradient,
        Optional<Absence> absence,
        Optional<Estimability.Departure> departure,
        Limits.Rule limits) {
    double value() {
        return absence.isPresent() ? Double.NaN : computed;
    }

    /** A contrast, whose limits are symmetric. It lacks a value for the reason that a part does. */
    static Combination sum(String name, List<Combination> parts, List<Double> weights, DeltaMethod delta) {
        double sum = 0;
        double[] gradient = delta.zero();
        List<Combination> used = new ArrayList<>();
        List<Estimability.Departure> departures = new ArrayList<>();
        for (int i = 0; i < parts.size(); i++) {
            Combination part = parts.get(i);
            double weight = weights.get(i);
            if (weight != 0) {
                sum += weight * part.computed;
                Vectors.add(gradient, weight, part.gradient);
                used.add(part);
                part.departure.ifPresent(departure -> departures.add(departure.times(weight)));
            }
        }
        Optional<Estimability.Departure> departure = departures.size() == used.size()
                ? departures.stream().reduce((one, other) -> one.plus(1, other))
                : Optional.empty();
        boolean estimable = Double.isFinite(sum)
                && departure.filter(Estimability.Departure::isEstimable).isPresent();
        Optional<Absence> absence = used.stream()
                .flatMap(part -> part.absence.stream())
                .filter(reason -> !estimable)
                .findFirst();
        return new Combination(name, sum, gradient, absence, departure, Limits::symmetric);
    }
}
