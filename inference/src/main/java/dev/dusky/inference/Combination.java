package dev.dusky.inference;

import dev.dusky.formula.Estimability;
import dev.dusky.internal.arrays.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A mean, or a weighted sum of means, with its gradient in the fit's parameters.
 *
 * @param computed the value with the dropped fixed effects taken as zero, which may not be estimable
 * @param departure from estimability, if the value is linear in the fixed effects; then a difference of two that are
 *     not estimable may be
 * @param sizes of the numbers that were summed to give each entry of the gradient
 */
record Combination(
        String name,
        double computed,
        double[] gradient,
        Optional<Absence> absence,
        Optional<Estimability.Departure> departure,
        Limits.Rule limits,
        double[] sizes) {
    /** What is left of a sum, relative to its terms, when they cancel exactly. */
    private static final double ROUNDING = 1e-13;

    /** Such a sum is zero unless it is this much of its terms, as a difference of offsets may be. */
    private static final double OFFSET = 1e-6;

    /** One that is no sum of others. */
    Combination(
            String name,
            double computed,
            double[] gradient,
            Optional<Absence> absence,
            Optional<Estimability.Departure> departure,
            Limits.Rule limits) {
        this(
                name,
                computed,
                gradient,
                absence,
                departure,
                limits,
                Arrays.stream(gradient).map(Math::abs).toArray());
    }

    double value() {
        return absence.isPresent() ? Double.NaN : computed;
    }

    /** Its logarithm, or that of its odds. */
    Combination logarithm(boolean ofOdds) {
        double rest = ofOdds ? 1 - computed : 1;
        boolean exists = computed > 0 && rest > 0;
        return new Combination(
                name,
                Math.log(computed / rest),
                times(1 / (computed * rest)),
                absence.or(() -> exists ? Optional.empty() : Optional.of(Absence.NO_RATIO)),
                Optional.empty(),
                Limits::symmetric);
    }

    /** The ratio of which this is the logarithm, with limits that are symmetric on the log scale. */
    Combination exponential() {
        double ratio = Math.exp(computed);
        return new Combination(
                name,
                ratio,
                times(ratio),
                absence,
                Optional.empty(),
                (value, error, quantile) -> new Limits(
                        Math.exp(computed - quantile * error / value), Math.exp(computed + quantile * error / value)));
    }

    private double[] times(double multiple) {
        return Arrays.stream(gradient).map(slope -> multiple * slope).toArray();
    }

    /** A contrast, whose limits are symmetric. It lacks a value for the reason that a part does. */
    static Combination sum(String name, List<Combination> parts, List<Double> weights, DeltaMethod delta) {
        double sum = 0;
        double magnitude = 0;
        double[] gradient = delta.zero();
        double[] sizes = delta.zero();
        List<Combination> used = new ArrayList<>();
        List<Estimability.Departure> departures = new ArrayList<>();
        for (int i = 0; i < parts.size(); i++) {
            Combination part = parts.get(i);
            double weight = weights.get(i);
            if (weight != 0) {
                sum += weight * part.computed;
                magnitude += Math.abs(weight * part.computed);
                Vectors.add(gradient, weight, part.gradient);
                Vectors.add(sizes, Math.abs(weight), part.sizes);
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
        // The model itself may make a contrast zero, as that of two slopes is without an interaction. Its rounding
        // error must not be tested.
        boolean isVoid = Double.isFinite(sum)
                && IntStream.range(0, sizes.length).allMatch(j -> Math.abs(gradient[j]) <= ROUNDING * sizes[j]);
        return new Combination(
                name,
                isVoid && Math.abs(sum) < OFFSET * magnitude ? 0 : sum,
                isVoid ? delta.zero() : gradient,
                absence,
                departure,
                Limits::symmetric,
                sizes);
    }
}
