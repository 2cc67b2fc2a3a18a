package dev.dusky.inference;

import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterEstimate;
import dev.dusky.fit.ParameterKey;
import dev.dusky.internal.designs.EstimatedEffects;
import java.util.List;
import java.util.stream.Stream;

/** Intervals for the estimated degrees of freedom and separations of non-normal effects. */
final class EffectsIntervals {
    private EffectsIntervals() {}

    static List<Targets.Target> targets(Fit fit) {
        return estimates(fit)
                .map(estimate -> new Targets.Target(estimate.name(), Targets.Kind.REAL, estimate.key()))
                .toList();
    }

    static List<Interval> wald(Fit fit, double quantile) {
        return estimates(fit)
                .map(estimate -> wald(
                        estimate.name(),
                        EstimatedEffects.owner(
                                fit.effectsDistribution(), estimate.key().index()),
                        estimate.estimate(),
                        quantile * estimate.standardError().orElse(Double.NaN)))
                .toList();
    }

    /**
     * For degrees of freedom it is symmetric in their inverse root, so that it can reach the normal's. With equal
     * weights a separation has no sign.
     *
     * @param reach the standard error times the normal quantile
     */
    static Interval wald(String name, EffectsDistribution plain, double estimate, double reach) {
        if (plain.kind() == EffectsDistribution.Kind.T) {
            double share = reach / (2 * estimate);
            return new Interval(
                    name, estimate, estimate / Math.pow(1 + share, 2), estimate / Math.pow(Math.max(0, 1 - share), 2));
        }
        double least = plain.value().orElseThrow() == 0.5 ? 0 : Double.NEGATIVE_INFINITY;
        return new Interval(name, estimate, Math.max(least, estimate - reach), estimate + reach);
    }

    private static Stream<ParameterEstimate> estimates(Fit fit) {
        return fit.estimates().stream().filter(estimate -> estimate.key().kind() == ParameterKey.Kind.EFFECTS);
    }
}
