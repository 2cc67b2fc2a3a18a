package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Predictor;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.Warning;
import dev.dusky.inference.MeanFunction.Value;
import dev.dusky.internal.fits.FixedKeys;
import dev.dusky.internal.fits.WholeFit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is predicted, as a function of the predictors that it depends on. Their random effects are independent, so an
 * overall mean is the conditional one times the probability of no structural zero, also after averaging.
 */
final class Estimand {
    final Fit whole;
    /** The first is the one on whose link the result lies. */
    final List<Part> parts = new ArrayList<>();

    private final Scale scale;
    private final @Nullable FamilyMean familyMean;
    /** The place among the parts of the zero inflation that scales the mean; -1 if none does. */
    private int zeroPlace = -1;

    /**
     * One predictor.
     *
     * @param fit its estimates alone
     * @param firstFixed the place of its first coefficient among the whole fit's fixed effects
     * @param firstTerm and of its first random term
     */
    record Part(Predictor predictor, Fit fit, MeanFunction function, int firstFixed, int firstTerm) {}

    /**
     * A value with its derivatives.
     *
     * @param inParts those in each part's predictor and variance
     * @param inFamily those in the family's own numbers; none if it does not depend on them
     */
    record Result(double mean, List<Value> inParts, double[] inFamily, Optional<Absence> absence) {
        static Result of(Value value) {
            return new Result(value.mean(), List.of(value), new double[0], value.absence());
        }

        Result times(double multiple) {
            return new Result(
                    multiple * mean,
                    inParts.stream().map(value -> scaled(value, multiple)).toList(),
                    Arrays.stream(inFamily).map(slope -> multiple * slope).toArray(),
                    absence);
        }
    }

    Estimand(Fit fit, PredictionType type, Averaging averaging, Scale scale) {
        whole = WholeFit.of(fit);
        this.scale = scale;
        Function<Predictor, Part> part = predictor -> part(fit, predictor, averaging, scale);
        boolean ofMean = type == PredictionType.MEAN || type == PredictionType.CONDITIONAL;
        parts.add(part.apply(
                ofMean
                        ? Predictor.MEAN
                        : type == PredictionType.ZERO ? Predictor.ZERO_INFLATION : Predictor.DISPERSION));
        familyMean = ofMean && scale == Scale.RESPONSE ? FamilyMean.of(fit).orElse(null) : null;
        if (familyMean != null && WholeFit.parts(fit).containsKey(Predictor.DISPERSION)) {
            parts.add(part.apply(Predictor.DISPERSION));
        }
        if (type == PredictionType.MEAN
                && scale == Scale.RESPONSE
                && WholeFit.parts(fit).containsKey(Predictor.ZERO_INFLATION)) {
            zeroPlace = parts.size();
            parts.add(part.apply(Predictor.ZERO_INFLATION));
        }
    }

    private Estimand(Fit whole, Part only) {
        this.whole = whole;
        scale = Scale.RESPONSE;
        familyMean = null;
        parts.add(only);
    }

    /** The inverse link of the first predictor, which is what an average for the link scale is taken of. */
    Estimand ofFirstPart(Averaging averaging) {
        Part first = parts.get(0);
        return new Estimand(
                whole,
                new Part(
                        first.predictor,
                        first.fit,
                        new MeanFunction(first.fit, averaging, Scale.RESPONSE),
                        first.firstFixed,
                        first.firstTerm));
    }

    private static Part part(Fit fit, Predictor predictor, Averaging averaging, Scale scale) {
        Fit own = predictor == Predictor.MEAN ? fit : WholeFit.parts(fit).get(predictor);
        if (own == null) {
            throw new InputException(
                            Code.SETTING, "The model has no " + predictor.label() + " formula to predict from.")
                    .withSettings("type");
        }
        Fit whole = WholeFit.of(fit);
        int leading = whole.fixedEffects().size() - fit.recipe().fixedNames().size();
        int firstFixed = predictor == Predictor.MEAN
                ? leading
                : FixedKeys.leading(fit.recipe(), leading).indexOf(ParameterKey.coefficient(predictor, 0));
        int firstTerm = (int) IntStream.range(0, whole.randomEffects().size())
                .filter(t -> FixedKeys.ownerOfTerm(fit.recipe(), t).compareTo(predictor) < 0)
                .count();
        return new Part(predictor, own, new MeanFunction(own, averaging, scale), firstFixed, firstTerm);
    }

    /** That of the first part. */
    MeanFunction function() {
        return parts.get(0).function;
    }

    /** Whether it is the first part's function and nothing else. */
    boolean isSimple() {
        return parts.size() == 1 && familyMean == null;
    }

    /** Whether it is the one predictor itself, when no effects are averaged over. */
    boolean isLinear() {
        return isSimple() && function().isLinear();
    }

    /** A word on the link scale, where an overall mean has no place. */
    Optional<Warning> note(PredictionType type) {
        return type == PredictionType.MEAN
                        && scale == Scale.LINK
                        && whole.recipe().predictors().containsKey(Predictor.ZERO_INFLATION)
                ? Optional.of(new Warning(
                        "conditional-link",
                        "On the link scale the values are the mean's own predictor, without the structural zeros."))
                : Optional.empty();
    }

    Result at(double[] predictors, List<Spread> spreads) {
        Value first = function().at(predictors[0], spreads.get(0));
        Result conditional = Result.of(first);
        if (first.absence().isPresent() || isSimple()) {
            return conditional;
        }
        if (!Arrays.stream(predictors).allMatch(Double::isFinite)) {
            return Result.of(function().at(Double.NaN, Spread.NONE));
        }
        if (familyMean != null) {
            conditional = familyMean.at(predictors, spreads);
        }
        if (zeroPlace < 0) {
            return conditional;
        }
        Value zero = parts.get(zeroPlace).function.at(predictors[zeroPlace], spreads.get(zeroPlace));
        Result scaled = conditional.times(1 - zero.mean());
        return new Result(
                scaled.mean,
                Stream.concat(scaled.inParts.stream(), Stream.of(scaled(zero, -conditional.mean)))
                        .toList(),
                scaled.inFamily,
                zero.absence());
    }

    /** The rule for the limits of a value; see {@link MeanFunction#limits}. */
    Limits.Rule limits(double predictor, ToDoubleFunction<Result> error) {
        return isSimple()
                ? function().limits(predictor, value -> error.applyAsDouble(Result.of(value)))
                : Limits.throughLink(new LinkScale(whole.recipe().model().inverseLink(whole.link())));
    }

    private static Value scaled(Value value, double multiple) {
        return new Value(
                multiple * value.mean(),
                multiple * value.inPredictor(),
                value.inSpread().times(multiple),
                value.inThresholds(),
                value.absence());
    }
}
