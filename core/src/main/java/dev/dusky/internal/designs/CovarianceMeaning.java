package dev.dusky.internal.designs;

import dev.dusky.design.EffectsDistribution;
import java.util.Optional;

/** What a random term's reported covariance is, which depends on the distribution of the effects. */
public enum CovarianceMeaning {
    /** The effects' own covariance. */
    VARIANCE,
    /** The scale matrix of a multivariate t. */
    SCALE,
    /** The covariance within each component of a mixture. */
    WITHIN_COMPONENT;

    public static CovarianceMeaning of(EffectsDistribution effects) {
        return switch (effects.kind()) {
            case NORMAL -> VARIANCE;
            case T -> SCALE;
            case MIXTURE -> WITHIN_COMPONENT;
        };
    }

    /** A heading over variances or standard deviations, with what they are if they are not the effects' own. */
    public String qualify(String heading) {
        return switch (this) {
            case VARIANCE -> heading;
            case SCALE -> heading + " (for groups: the scale of the t effects, not their spread)";
            case WITHIN_COMPONENT -> heading + " (for groups: within a component of the mixture)";
        };
    }

    /** The same in a sentence; empty for the effects' own covariance. */
    public Optional<String> note() {
        return switch (this) {
            case VARIANCE -> Optional.empty();
            case SCALE ->
                Optional.of("Under t effects a group's variances and standard deviations are those of the "
                        + "scale matrix. The effects' own variance is df / (df - 2) times as "
                        + "large, and infinite unless df exceeds 2.");
            case WITHIN_COMPONENT ->
                Optional.of("Under mixture effects a group's variances and standard deviations are those "
                        + "within a component. The effects' own variance is larger by p (1 - p) "
                        + "times the squared separation.");
        };
    }
}
