package dev.dusky.inference;

import dev.dusky.data.Table;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.ParameterName;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.EstimatedEffects;
import dev.dusky.internal.tables.TableBuilder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A simulation study, as in McGilchrist's (1994) Table 1.
 *
 * @param summary for each {@code method} and {@code parameter}: its {@code truth}, and over the {@code fits} that
 *     succeeded its {@code mean}, {@code bias}, the bias's Monte Carlo {@code biasError}, {@code spread}, {@code
 *     meanStandardError} and the {@code coverage} of the 95% Wald interval; missing where the method estimates
 * something else
 * @param failures the fits that were left out, counted by {@code method} and {@code reason} in {@code replicates}
 */
public record Study(Table summary, Table failures) {
    /** Fits each simulated data set by each method; an option goes to every method that has it. */
    public static Study run(
            Simulator simulator,
            List<String> methods,
            Map<String, String> options,
            int replicates,
            long seed,
            ReplicateRunner runner) {
        List<String> distinct = methods.stream().distinct().toList();
        List<List<Refits.Outcome>> outcomes = new Refits(simulator, distinct, options, seed).run(replicates, runner);
        TableBuilder summary = new TableBuilder(
                List.of("method", "parameter"),
                "truth",
                "mean",
                "bias",
                "biasError",
                "spread",
                "meanStandardError",
                "coverage",
                "fits",
                "failed");
        Map<String, List<Refits.Outcome>> byMethod = new LinkedHashMap<>();
        for (String method : distinct) {
            List<Refits.Outcome> all = outcomes.get(byMethod.size());
            byMethod.put(method, all);
            for (ParameterName name : Generator.parameters(simulator.design())) {
                summary.add(List.of(method, name.name()), summarise(all, name.key(), simulator.generator));
            }
        }
        return new Study(summary.build(), Refits.failures(byMethod));
    }

    private static double[] summarise(List<Refits.Outcome> all, ParameterKey key, Generator generator) {
        double value = generator.values().get(key);
        EffectsDistribution effects = generator.design().effectsDistribution();
        List<Refits.Outcome> fits = all.stream()
                .filter(outcome -> outcome.values().find(key).isPresent())
                .toList();
        double truth = fits.stream().allMatch(outcome -> outcome.comparable().contains(key)) ? value : Double.NaN;
        double[] estimates =
                fits.stream().mapToDouble(outcome -> outcome.values().get(key)).toArray();
        double spread = Math.sqrt(Vectors.variance(estimates) * estimates.length / (estimates.length - 1));
        List<Refits.Outcome> withErrors = fits.stream()
                .filter(outcome -> outcome.standardErrors().find(key).isPresent())
                .toList();
        // An estimate on the boundary has no interval, and counts as covering only a truth equal to it.
        double covered = fits.stream()
                .filter(outcome -> covers(outcome, key, truth, effects))
                .count();
        return new double[] {
            truth,
            Vectors.mean(estimates),
            Vectors.mean(estimates) - truth,
            spread / Math.sqrt(estimates.length),
            spread,
            withErrors.stream()
                    .mapToDouble(outcome -> outcome.standardErrors().get(key))
                    .average()
                    .orElse(Double.NaN),
            withErrors.isEmpty() || Double.isNaN(truth) ? Double.NaN : covered / fits.size(),
            fits.size(),
            all.stream().filter(outcome -> !outcome.failure().isEmpty()).count()
        };
    }

    private static boolean covers(Refits.Outcome outcome, ParameterKey key, double truth, EffectsDistribution effects) {
        double estimate = outcome.values().get(key);
        double reach = outcome.standardErrors().find(key).orElse(0)
                * Intervals.quantile(0.95, outcome.freedoms().find(key).orElse(Double.POSITIVE_INFINITY));
        if (key.kind() == ParameterKey.Kind.EFFECTS) {
            Interval interval =
                    EffectsIntervals.wald("", EstimatedEffects.owner(effects, key.index()), estimate, reach);
            return interval.lower() <= truth && truth <= interval.upper();
        }
        boolean isVariance = (key.isVariance() || key.kind() == ParameterKey.Kind.DISPERSION) && estimate > 0;
        return isVariance
                ? Math.abs(Math.log(truth / estimate)) <= reach / estimate
                : Math.abs(truth - estimate) <= reach;
    }
}
