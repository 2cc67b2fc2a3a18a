package dev.dusky.spi;

import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Feature;
import dev.dusky.fit.Fit;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;

/** A method of fitting. */
public interface Estimator extends Provider {
    /** Its own options. */
    default List<Option<?>> options() {
        return List.of();
    }

    /** Why it cannot fit a design, as a clause in the user's words; empty if it can. */
    Optional<String> refusal(Design design);

    /** Whether it can fit effects of this distribution. It is never given a design with any other. */
    default boolean takes(EffectsDistribution distribution) {
        return distribution.kind() == EffectsDistribution.Kind.NORMAL;
    }

    /**
     * Whether it honours a feature. It is never given a design with any other. By default it supports only the two that
     * are older than this method, and that {@link #takes} and {@link #refusal} decide on; so a method never meets a
     * feature that was added after it was written.
     */
    default boolean supports(Feature feature) {
        return feature.equals(Feature.RELATED_LEVELS) || feature.equals(Feature.NON_NORMAL_EFFECTS);
    }

    /** Whether a design may take it minutes. A comparison then runs it only if it is asked for by name. */
    default boolean isSlow(Design design) {
        return false;
    }

    /** When no method is named, the applicable one with the highest preference is used. */
    default int preference(Design design) {
        return 0;
    }

    /**
     * Fits a design that it does not refuse. A fit that does not converge is returned, marked so.
     *
     * @throws dev.dusky.InputException if the data allow no estimate at all
     * @throws CancellationException if the thread is interrupted
     */
    Fit fit(Design design, Settings settings);
}
