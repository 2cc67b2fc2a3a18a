package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.numerics.mixed.Reported;
import dev.dusky.numerics.mixed.Summaries;
import dev.dusky.spi.Parameter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/** The quantities that have intervals: fixed effects, standard deviations, correlations and the model's own numbers. */
final class Targets {
    private Targets() {}

    enum Kind {
        FIXED,
        DEVIATION,
        CORRELATION,
        POSITIVE
    }

    /**
     * A function of a fit's reported values.
     *
     * @param keys the value it needs; for a correlation, the covariance and the two variances
     */
    record Target(String name, Kind kind, List<String> keys) {
        double of(Map<String, Double> values) {
            return kind == Kind.DEVIATION ? Math.sqrt(smooth(values)) : smooth(values);
        }

        boolean isDispersion() {
            return kind != Kind.FIXED && keys.equals(List.of("dispersion"));
        }

        /** The same but for a deviation, which is smooth at zero only as a variance. */
        double smooth(Map<String, Double> values) {
            double first = Reported.require(values, keys.get(0));
            return kind == Kind.CORRELATION
                    ? Math.max(
                            -1,
                            Math.min(
                                    1,
                                    first
                                            / Math.sqrt(Reported.require(values, keys.get(1))
                                                    * Reported.require(values, keys.get(2)))))
                    : first;
        }
    }

    static List<Target> of(Fit fit) {
        List<Target> targets = new ArrayList<>();
        fit.fixedEffects()
                .forEach(effect -> targets.add(new Target(effect.name(), Kind.FIXED, List.of(effect.name()))));
        for (RandomEffects term : fit.randomEffects()) {
            List<String> names = term.terms();
            double[][] covariance = term.covariance();
            BiFunction<Integer, Integer, String> key = (i, j) -> Summaries.entryName(term.group(), names, i, j);
            for (int i = 0; i < names.size(); i++) {
                targets.add(new Target(term.group() + " sd " + names.get(i), Kind.DEVIATION, List.of(key.apply(i, i))));
            }
            for (int i = 0; i < names.size(); i++) {
                // A structure with numbers of its own is represented by its first correlation.
                for (int j = 0; j < i && (term.parameters().isEmpty() || i == 1); j++) {
                    if (covariance[i][j] != 0) {
                        targets.add(new Target(
                                term.group() + " correlation " + names.get(j) + ", " + names.get(i),
                                Kind.CORRELATION,
                                List.of(key.apply(i, j), key.apply(i, i), key.apply(j, j))));
                    }
                }
            }
        }
        if (fit.dispersion().isPresent()) {
            targets.add(
                    fit.family().equals("gaussian")
                            ? new Target("residual sd", Kind.DEVIATION, List.of("dispersion"))
                            : new Target("dispersion", Kind.POSITIVE, List.of("dispersion")));
        }
        fit.design()
                .map(Design::likelihood)
                .ifPresent(likelihood -> likelihood
                        .report(likelihood.parameters().stream()
                                .mapToDouble(Parameter::start)
                                .toArray())
                        .keySet()
                        .forEach(name -> targets.add(new Target(name, Kind.POSITIVE, List.of(name)))));
        if (targets.stream().map(Target::name).distinct().count() < targets.size()) {
            throw new InputException(
                    "Two of the model's parameters have one name. Remove the random term that is repeated.");
        }
        return targets;
    }

    /** The fit's own rows, which a saved fit does not have. */
    static Design design(Fit fit, String purpose) {
        return fit.design()
                .orElseThrow(() -> new InputException(
                        "A saved fit does not hold its data, which " + purpose + " needs. Fit the model again."));
    }
}
