package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Predictor;
import dev.dusky.fit.Fit;
import dev.dusky.formula.LearnedRecipe;
import dev.dusky.spi.Model;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/** What the exponential of a difference in a linear predictor is. A link is known by its values, not by its name. */
enum RatioKind {
    ODDS("odds ratio", "odds"),
    RATE("rate ratio", "rate"),
    RISK("risk ratio", "risk"),
    HAZARD("hazard ratio", "cumulative hazard"),
    MEAN("ratio of means", "mean"),
    GEOMETRIC_MEAN("ratio of geometric means", "geometric mean"),
    DISPERSION("ratio", "baseline");

    final String label;
    /** What the exponential of an intercept is. */
    final String baseline;

    RatioKind(String label, String baseline) {
        this.label = label;
        this.baseline = baseline;
    }

    /** Empty if it means nothing. */
    static Optional<RatioKind> of(Fit fit, Predictor predictor) {
        if (predictor != Predictor.MEAN) {
            return Optional.of(predictor == Predictor.ZERO_INFLATION ? ODDS : DISPERSION);
        }
        if (hasInverseLink(fit, x -> 1 / (1 + Math.exp(-x)))) {
            return Optional.of(ODDS);
        }
        if (hasInverseLink(fit, Math::exp)) {
            return Optional.of(fit.recipe().model().absorbsIntercept() ? HAZARD : ofMeans(fit));
        }
        // With thresholds the predictor is subtracted, and so its exponential would be a hazard ratio upside down.
        if (hasInverseLink(fit, x -> -Math.expm1(-Math.exp(x))) && !hasThresholds(fit)) {
            return Optional.of(HAZARD);
        }
        return hasIdentityLink(fit) && LearnedRecipe.of(fit.recipe()).parsed().hasLogResponse()
                ? Optional.of(GEOMETRIC_MEAN)
                : Optional.empty();
    }

    static RatioKind require(Fit fit, Predictor predictor) {
        return of(fit, predictor)
                .orElseThrow(() -> new InputException(
                                Code.NOT_APPLICABLE,
                                "Under the " + fit.link() + " link of the family " + fit.family()
                                        + ", the exponential of an effect is no ratio. It is one under the logit"
                                        + " and log links, under cloglog without thresholds, and for a response"
                                        + " written log(y).")
                        .withSettings("exponentiate"));
    }

    /** What one mean response over another is. */
    static RatioKind ofMeans(Fit fit) {
        if (isProbability(fit)) {
            return fit.recipe().model().traits().contains(Model.Trait.BINOMIAL_VARIANCE) ? RISK : MEAN;
        }
        return fit.recipe().model().traits().contains(Model.Trait.COUNTS) ? RATE : MEAN;
    }

    static boolean isProbability(Fit fit) {
        LinkScale link = new LinkScale(fit.recipe().model().inverseLink(fit.link()));
        return link.cut(-1) >= 0 && link.cut(2) <= 1;
    }

    static boolean hasIdentityLink(Fit fit) {
        return hasInverseLink(fit, x -> x);
    }

    static boolean hasThresholds(Fit fit) {
        return fit.fixedEffects().size() > fit.recipe().fixedNames().size();
    }

    /** Whether the predictor is the logarithm of the mean that the link gives. */
    boolean isOfLogMean(Fit fit) {
        return this != ODDS && (this != HAZARD || fit.recipe().model().absorbsIntercept());
    }

    private static boolean hasInverseLink(Fit fit, DoubleUnaryOperator function) {
        DoubleUnaryOperator inverse = fit.recipe().model().inverseLink(fit.link());
        return DoubleStream.of(-3, -1, -0.25)
                .allMatch(x -> Math.abs(inverse.applyAsDouble(x) - function.applyAsDouble(x)) < 1e-12);
    }
}
