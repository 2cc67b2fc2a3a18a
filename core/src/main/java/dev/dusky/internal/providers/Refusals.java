package dev.dusky.internal.providers;

import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Feature;
import dev.dusky.spi.Estimator;
import java.util.Optional;

/** The one place that decides whether a method is given a design. */
public final class Refusals {
    private Refusals() {}

    /** Why a method cannot fit a design, as a clause; empty if it can. */
    public static Optional<String> of(Estimator method, Design design) {
        // A method that is older than this kind of distribution must not be asked about it.
        if (design.effectsDistribution().kind() == EffectsDistribution.Kind.PER_LEVEL
                && !method.supports(Feature.PER_LEVEL_EFFECTS)) {
            return Optional.of("it cannot fit " + Feature.PER_LEVEL_EFFECTS.description());
        }
        if (!method.takes(design.effectsDistribution())) {
            return Optional.of("it cannot fit " + design.effectsDistribution() + " random effects");
        }
        return design.features().stream()
                .filter(feature -> !method.supports(feature))
                .map(feature -> "it cannot fit " + feature.description())
                .sorted()
                .findFirst()
                .or(() -> method.refusal(design));
    }
}
