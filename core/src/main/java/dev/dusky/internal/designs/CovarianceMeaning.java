package dev.dusky.internal.designs;

import dev.dusky.design.EffectsDistribution;
import java.util.List;
import java.util.stream.Collectors;

/** What a random term's reported covariance is, which depends on the distribution of the effects. */
public enum CovarianceMeaning {
    /** The effects' own covariance. */
    VARIANCE,
    /** The scale matrix of a multivariate t. */
    SCALE,
    /** The covariance within each component of a mixture. */
    WITHIN_COMPONENT;

    private static final String OF_SCALE = "variances and standard deviations are those of the scale matrix. The "
            + "effects' own variance is df / (df - 2) times as large, and infinite unless df exceeds 2.";
    private static final String OF_SEPARATION = " is larger by p (1 - p) times the squared separation.";

    /** That of a group's terms. */
    public static CovarianceMeaning of(EffectsDistribution effects, String group) {
        return switch (effects.kind()) {
            case NORMAL -> VARIANCE;
            case T -> SCALE;
            case MIXTURE -> WITHIN_COMPONENT;
            case PER_LEVEL -> of(effects.groups().getOrDefault(group, EffectsDistribution.normal()), group);
        };
    }

    /** A heading over variances or standard deviations, with what they are if they are not the effects' own. */
    public static String qualify(EffectsDistribution effects, String heading) {
        return switch (effects.kind()) {
            case NORMAL -> heading;
            case T, MIXTURE -> heading + " (for groups: " + of(effects, "").phrase() + ")";
            case PER_LEVEL ->
                effects.groups().keySet().stream()
                        .map(group -> "for " + group + ": " + of(effects, group).phrase())
                        .collect(Collectors.joining("; ", heading + " (", ")"));
        };
    }

    /** The same in sentences; none for the effects' own covariance. */
    public static List<String> notes(EffectsDistribution effects) {
        return switch (effects.kind()) {
            case NORMAL -> List.of();
            case T -> List.of("Under t effects a group's " + OF_SCALE);
            case MIXTURE ->
                List.of("Under mixture effects a group's variances and standard deviations are those "
                        + "within a component. The effects' own variance" + OF_SEPARATION);
            case PER_LEVEL ->
                effects.groups().keySet().stream()
                        .map(group -> "Each level of '" + group + "' has its own "
                                + (of(effects, group) == SCALE
                                        ? "t effects, so the group's " + OF_SCALE
                                        : "component of a mixture, which shifts its intercept or its only coefficient. "
                                                + "The group's variances and standard deviations are those within a "
                                                + "component, and that coefficient's own variance" + OF_SEPARATION))
                        .toList();
        };
    }

    private String phrase() {
        return this == SCALE ? "the scale of the t effects, not their spread" : "within a component of the mixture";
    }
}
