package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Predictor;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.formula.LearnedRecipe;
import java.util.Optional;

/**
 * How means come to the scale on which their difference is the logarithm of a ratio.
 *
 * @param scale on which they are taken; on the response's, the logarithm of each or of its odds is still to be found
 */
record RatioScale(RatioKind kind, Scale scale) {
    /** The link scale is used where it is the same, since it keeps the digits of a probability near 1. */
    static RatioScale of(Fit fit, PredictionType type, Averaging averaging, Measure measure) {
        Estimand estimand = new Estimand(fit, type, averaging, Scale.RESPONSE);
        Predictor predictor = estimand.parts.get(0).predictor();
        Optional<RatioKind> ofLink = RatioKind.of(fit, predictor);
        if (RatioKind.hasThresholds(fit)) {
            return ofCategories(fit, averaging, measure);
        }
        if (measure == Measure.EXPONENTIATED) {
            return new RatioScale(RatioKind.require(fit, predictor), Scale.LINK);
        }
        boolean odds = measure == Measure.ODDS_RATIO;
        if (ofLink.isPresent()
                && estimand.isSimple()
                && (odds ? ofLink.get() == RatioKind.ODDS : ofLink.get().isOfLogMean(fit))) {
            return new RatioScale(ofLink.get(), Scale.LINK);
        }
        if (!odds
                && predictor == Predictor.MEAN
                && LearnedRecipe.of(fit.recipe()).parsed().hasAnyLogResponse()
                && ofLink.isEmpty()) {
            throw refusal(
                    "A ratio of mean logarithms would depend on the response's unit. For ratios of "
                            + "geometric means, write the response as log(y) or log(y + 1).",
                    "ratios");
        }
        boolean ofZeros = predictor == Predictor.ZERO_INFLATION;
        if (odds && !(predictor == Predictor.MEAN && RatioKind.isProbability(fit))) {
            throw refusal(
                    "These means are no probabilities, so they have no odds. Compare their ratios or differences.",
                    "ratios");
        }
        return new RatioScale(
                odds ? RatioKind.ODDS : ofZeros ? RatioKind.RISK : RatioKind.ofMeans(fit), Scale.RESPONSE);
    }

    private static RatioScale ofCategories(Fit fit, Averaging averaging, Measure measure) {
        if (measure == Measure.RATIO || !RatioKind.of(fit, Predictor.MEAN).equals(Optional.of(RatioKind.ODDS))) {
            throw refusal(
                    "Ordered categories have no ratios but the odds ratios of the logit link. Compare their differences"
                            + (RatioKind.of(fit, Predictor.MEAN).isPresent()
                                    ? " or their odds ratios."
                                    : " under the " + fit.link() + " link."),
                    "scale");
        }
        if (averaging == Averaging.POPULATION
                && !fit.randomEffects().isEmpty()
                && fit.scale() == EffectScale.CONDITIONAL_LINK) {
            throw refusal(
                    "Over the population, each threshold has an odds ratio of its own."
                            + " For the common one, set the averaging to zero.",
                    "averaging");
        }
        return new RatioScale(RatioKind.ODDS, Scale.LINK);
    }

    Combination logarithm(Combination mean) {
        return scale == Scale.LINK ? mean : mean.logarithm(kind == RatioKind.ODDS);
    }

    private static InputException refusal(String message, String setting) {
        return new InputException(Code.NOT_APPLICABLE, message).withSettings(setting);
    }
}
