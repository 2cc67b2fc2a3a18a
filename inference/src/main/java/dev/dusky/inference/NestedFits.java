package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.formula.Formula;
import dev.dusky.internal.designs.DesignNotes;
import dev.dusky.internal.fits.InputHashes;
import dev.dusky.internal.fits.MethodNumber;
import dev.dusky.internal.fits.Thresholds;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.internal.providers.BuiltInMethods;
import dev.dusky.spi.Model;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checks that one fit is a special case of another, on the same data, and tests it. */
final class NestedFits {
    /** A Monte Carlo error of this size in the statistic moves a p of 0.05 by less than 0.01. */
    private static final double TOLERABLE_ERROR = 0.25;

    private NestedFits() {}

    static LikelihoodRatio test(Fit smaller, Fit larger) {
        for (Fit fit : List.of(smaller, larger)) {
            require(fit.logLikelihood().isPresent(), "the method " + fit.method() + " has no likelihood");
            require(
                    fit.converged() && MethodNumber.PENALTY.of(fit).isEmpty(),
                    "the fit of " + fit.formula() + " is not at the maximum of its likelihood");
        }
        require(
                smaller.provenance().responseHash().equals(larger.provenance().responseHash()),
                "they were fitted to different rows, responses or weights (" + smaller.observations() + " and "
                        + larger.observations() + " rows). Drop the rows with missing values from both");
        boolean overdispersion = requireNestedFamilies(smaller, larger);
        require(smaller.isRestricted() == larger.isRestricted(), "only one likelihood is restricted");
        require(
                smaller.method().equals(larger.method())
                        || WholeFit.of(smaller).randomEffects().isEmpty()
                        || (isExact(smaller) && isExact(larger)),
                "they were fitted by different methods");
        require(
                larger.recipe().model().isSameLikelihood(smaller.settings(), larger.settings())
                        && strata(smaller).equals(strata(larger)),
                "their ties or strata differ");
        requireNestedThresholds(smaller, larger);
        boolean freeTails = requireNestedEffects(smaller, larger);
        require(
                !larger.isRestricted() || sameFixedEffects(smaller, larger),
                "restricted likelihoods compare only fits with the same fixed effects. Fit both by "
                        + "maximum likelihood, with the method laplace");
        require(
                !larger.isRestricted() || sameContrasts(smaller, larger),
                "a restricted likelihood depends on the contrasts, and theirs differ");
        Containment containment = containment(smaller, larger);
        int freedom = larger.parameterCount() - smaller.parameterCount();
        require(freedom > 0, "they have the same number of parameters");
        require(
                containment != Containment.BELOW_RANK,
                "the larger's term of reduced rank has a dimension that the smaller lacks, so the ratio is not"
                        + " chi-squared and its p would be too small. Compare their AIC or BIC");
        double statistic = 2
                * (larger.logLikelihood().orElseThrow()
                        - smaller.logLikelihood().orElseThrow());
        double error = 2
                * Math.hypot(
                        MethodNumber.LOG_LIKELIHOOD_ERROR.of(smaller).orElse(0),
                        MethodNumber.LOG_LIKELIHOOD_ERROR.of(larger).orElse(0));
        require(
                error < TOLERABLE_ERROR || statistic > 20 * error,
                "their difference is not large beside its Monte Carlo error. Use a Wald test");
        require(
                statistic > -0.05 - 3 * error,
                "the larger has the lower likelihood, so it does not contain the smaller or is not at its "
                        + "highest maximum");
        statistic = statistic < 1e-7 ? 0 : statistic;
        boolean boundary = overdispersion || freeTails || containment == Containment.ON_BOUNDARY;
        double p = Tests.tail(statistic, freedom, Double.POSITIVE_INFINITY);
        return new LikelihoodRatio(
                statistic,
                freedom,
                boundary ? (p + Tests.tail(statistic, freedom - 1, Double.POSITIVE_INFINITY)) / 2 : p,
                boundary);
    }

    /** Whether either likelihood is restricted, and they do not integrate over the same fixed effects. */
    static boolean needMaximumLikelihood(Fit one, Fit other) {
        return one.isRestricted() != other.isRestricted()
                || (one.isRestricted() && !(sameFixedEffects(one, other) && sameContrasts(one, other)));
    }

    private static boolean sameFixedEffects(Fit one, Fit other) {
        return Set.copyOf(one.recipe().fixedNames())
                        .equals(Set.copyOf(other.recipe().fixedNames()))
                && Containment.sameOffsets(one, other);
    }

    private static boolean sameContrasts(Fit one, Fit other) {
        return one.recipe().fixedTerms().stream()
                .flatMap(term -> term.variables().stream())
                .allMatch(variable -> Containment.sameCoding(one, other, variable));
    }

    /** Whether its method integrates exactly, or its model is linear and normal and leaves nothing to approximate. */
    private static boolean isExact(Fit fit) {
        return BuiltInMethods.isExact(fit.method(), fit.settings())
                || (fit.effectsDistribution().kind() == EffectsDistribution.Kind.NORMAL
                        && fit.method().equals(BuiltInMethods.maximumLikelihood())
                        && fit.recipe().model().traits().contains(Model.Trait.RESIDUAL_VARIANCE)
                        && fit.recipe().predictors().isEmpty()
                        && new LinkScale(fit.recipe().model().inverseLink(fit.link())).isIdentity());
    }

    /** Returns whether the smaller family is a limit of the larger. */
    private static boolean requireNestedFamilies(Fit smaller, Fit larger) {
        boolean overdispersion =
                larger.recipe().model().tendsTo(smaller.recipe().model());
        require(
                (overdispersion || smaller.family().equals(larger.family()))
                        && smaller.link().equals(larger.link()),
                "their families or links differ");
        require(
                !overdispersion
                        || DesignNotes.tellOfFrequencies(smaller.notes())
                                == DesignNotes.tellOfFrequencies(larger.notes()),
                "the weights are precisions in one family and frequencies in the other");
        return overdispersion;
    }

    /** Without the data a formula is all there is to go by, so its names must mean the same in both fits. */
    private static Containment containment(Fit smaller, Fit larger) {
        boolean hasData = smaller.design().isPresent() && larger.design().isPresent();
        if (!hasData) {
            InputHashes.of(smaller)
                    .ifPresent(inner -> InputHashes.of(larger).ifPresent(outer -> {
                        inner.columns()
                                .forEach((name, hash) -> require(
                                        hash.equals(outer.columns().getOrDefault(name, hash)),
                                        "the column '" + name
                                                + "' has other values in each, or is a factor in only one"));
                        groups(smaller)
                                .forEach(group -> require(
                                        Objects.equals(
                                                inner.relationships().get(group),
                                                outer.relationships().get(group)),
                                        "the levels of '" + group + "' are not related alike in both"));
                    }));
        }
        Containment containment = Containment.of(smaller, larger)
                .and(ResidualContainment.of(smaller, larger))
                .and(FurtherContainment.of(smaller, larger, !smaller.family().equals(larger.family())));
        require(
                containment != Containment.OUTSIDE,
                "neither is a special case of the other"
                        + (Stream.of(smaller, larger)
                                        .allMatch(fit -> fit.recipe().residual().isEmpty())
                                ? ""
                                : " in its random terms, its dispersion and its residual structure, each by"
                                        + " itself. To give the occasions their own variances, use a structure"
                                        + " that has them, such as hetar1 or diag")
                        + (hasData
                                        || smaller.recipe().residual().isPresent()
                                        || larger.recipe().residual().isPresent()
                                ? ""
                                : ", as far as saved fits can show without their data; with the data, test one"
                                        + " formula against the other"));
        return containment;
    }

    private static void requireNestedThresholds(Fit smaller, Fit larger) {
        require(smaller.categories().equals(larger.categories()), "their categories are in different orders");
        require(
                Thresholds.of(larger).contains(Thresholds.of(smaller)),
                "the one with fewer parameters has the freer thresholds, so neither is a special case of the other");
    }

    /** Returns whether normal effects are tested as the limit of a t. */
    private static boolean requireNestedEffects(Fit smaller, Fit larger) {
        if (EffectsContainment.applies(smaller, larger)) {
            EffectsContainment.refusal(smaller, larger).ifPresent(reason -> require(false, reason));
            return EffectsContainment.freesTails(smaller, larger);
        }
        boolean freeTails = smaller.effectsDistribution().kind() == EffectsDistribution.Kind.NORMAL
                && larger.effectsDistribution().equals(EffectsDistribution.studentT());
        require(
                freeTails || smaller.effectsDistribution().equals(larger.effectsDistribution()),
                "their effects' distributions differ");
        require(
                smaller.effectsDistribution().kind() == EffectsDistribution.Kind.NORMAL || sameBlocks(smaller, larger),
                "their random terms join the rows into different blocks, and " + larger.effectsDistribution()
                        + " effects share one draw in each block, so neither is a special case of the other");
        return freeTails;
    }

    /**
     * More terms can only join blocks, so equally many are the same ones. A fit that does not count them must have the
     * same groups.
     */
    private static boolean sameBlocks(Fit smaller, Fit larger) {
        OptionalDouble blocks = MethodNumber.BLOCKS.of(smaller);
        return (blocks.isPresent() && blocks.equals(MethodNumber.BLOCKS.of(larger)))
                || groups(smaller).equals(groups(larger));
    }

    private static Set<String> groups(Fit fit) {
        return WholeFit.of(fit).randomEffects().stream()
                .map(RandomEffects::group)
                .collect(Collectors.toSet());
    }

    private static Set<String> strata(Fit fit) {
        return Formula.parse(fit.formula()).argumentsOf("strata");
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new InputException(
                    Code.NOT_APPLICABLE, "The fits cannot be compared by their likelihoods: " + otherwise + ".");
        }
    }
}
