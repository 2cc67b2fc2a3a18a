package dev.dusky.internal.fits;

import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Predictor;
import dev.dusky.fit.DegreesOfFreedom;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.fit.PosteriorDraws;
import dev.dusky.fit.Warning;
import java.util.Comparator;
import java.util.Optional;

/** Warns where intervals take the variances as known, although they rest on few levels. */
public final class FewGroups {
    public static final String CODE = "few-groups";

    /** With fewer, a 95% z interval by maximum likelihood for a contrast between groups covers 92% or less. */
    private static final int ENOUGH = 20;

    private FewGroups() {}

    public static Optional<Warning> warning(Design design, Fit fit) {
        if (!fit.converged()
                || fit.scale() != EffectScale.CONDITIONAL_LINK
                || fit.capability(DegreesOfFreedom.class).isPresent()
                || fit.capability(PosteriorDraws.class).isPresent()
                || fit.settings().options().getOrDefault("df", "").equals("none")
                || design.effectsDistribution().kind() != EffectsDistribution.Kind.NORMAL) {
            return Optional.empty();
        }
        // The members of a term are its coefficients, and it has one level.
        return design.randomTerms().stream()
                .filter(term -> term.predictor() == Predictor.MEAN
                        && term.levels().size() > 1
                        && term.levels().size() < ENOUGH)
                .min(Comparator.comparingInt(term -> term.levels().size()))
                .map(term -> new Warning(
                        CODE,
                        "The group '" + term.group() + "' has only "
                                + term.levels().size()
                                + " levels, so the z intervals and tests of effects that differ between"
                                + " its levels are too bold. The method reml allows for that, with t intervals."));
    }
}
