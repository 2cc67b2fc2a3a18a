package dev.dusky.internal.providers;

import dev.dusky.design.Design;
import dev.dusky.spi.Estimator;
import java.util.Optional;

/** The one place that decides whether a method is given a design. */
public final class Refusals {
    private Refusals() {}

    /** Why a method cannot fit a design, as a clause; empty if it can. */
    public static Optional<String> of(Estimator method, Design design) {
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
