package dev.dusky.internal.designs;

import dev.dusky.design.EffectsDistribution;

/** Says whose an estimated number of the effects' distribution is. */
public final class EstimatedEffects {
    private EstimatedEffects() {}

    /** The plain distribution that has the number at a place among {@link EffectsDistribution#parameters}. */
    public static EffectsDistribution owner(EffectsDistribution effects, int number) {
        return effects.groups().isEmpty()
                ? effects
                : effects.groups().values().stream()
                        .filter(plain -> plain.parameter().isPresent())
                        .toList()
                        .get(number);
    }
}
