package dev.dusky.internal.fits;

import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.DegreesOfFreedom;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.fit.PosteriorDraws;
import dev.dusky.fit.RandomEffects;
import dev.dusky.fit.Warning;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import java.util.Arrays;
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
                || fit.capability(PosteriorDraws.class).isPresent()
                || fit.settings().options().getOrDefault("df", "").equals("none")
                || design.effectsDistribution().kind() != EffectsDistribution.Kind.NORMAL) {
            return Optional.empty();
        }
        boolean hasFreedom = fit.capability(DegreesOfFreedom.class).isPresent();
        if (hasFreedom && PredictorsLikelihood.isLinearNormal(design)) {
            return Optional.empty();
        }
        return fit.randomEffects().stream()
                .filter(FewGroups::isFew)
                .filter(term -> !hasFreedom || hasVanished(term))
                .min(Comparator.comparingInt(term -> term.levels().size()))
                .map(term -> new Warning(
                        CODE,
                        "The group '" + term.group() + "' has only "
                                + term.levels().size() + " levels, "
                                + (hasFreedom
                                        ? "too few to show that its variance is truly zero, as the intervals take it to"
                                                + " be. Those of the method gibbs allow for larger ones."
                                        : "so the z intervals and tests of effects that differ between its levels are"
                                                + " too bold. The method reml allows for that, with t intervals.")));
    }

    public static boolean hasFew(Fit fit) {
        return fit.randomEffects().stream().anyMatch(FewGroups::isFew);
    }

    /** The members of a term are its coefficients, and it has one level. */
    private static boolean isFew(RandomEffects term) {
        return term.levels().size() > 1 && term.levels().size() < ENOUGH;
    }

    private static boolean hasVanished(RandomEffects term) {
        return Arrays.stream(term.covariance()).flatMapToDouble(Arrays::stream).allMatch(entry -> entry == 0);
    }
}
