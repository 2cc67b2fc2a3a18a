package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.Thresholds;
import dev.dusky.numerics.optimise.Differences;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A fit's mean as a function of the fixed predictor and of the variance that random effects add to it. */
final class MeanFunction {
    /** Of those that are estimated, in which derivatives are taken. */
    final int thresholdCount;

    private final Fit fit;
    private final Scale scale;
    private final DoubleUnaryOperator inverseLink;
    private final double[] thresholds;
    private final Thresholds allThresholds;
    private final LinkScale link;
    private final Population population;

    /** A mean, with its derivatives in the predictor, the spread and the thresholds; or NaN, with the reason. */
    record Value(
            double mean, double inPredictor, Spread.Slopes inSpread, double[] inThresholds, Optional<Absence> absence) {
        Value(double mean, double inPredictor, Spread.Slopes inSpread, double[] inThresholds) {
            this(mean, inPredictor, inSpread, inThresholds, Optional.empty());
        }
    }

    MeanFunction(Fit fit, Averaging averaging, Scale scale) {
        if (fit.scale() != EffectScale.CONDITIONAL_LINK && averaging != Averaging.POPULATION) {
            throw new InputException(
                    Code.NOT_APPLICABLE,
                    "The method " + fit.method()
                            + " models the population average, so its means must be averaged over the population.");
        }
        this.fit = fit;
        this.scale = scale;
        inverseLink = fit.recipe().model().inverseLink(fit.link());
        thresholdCount = fit.fixedEffects().size() - fit.recipe().fixedNames().size();
        thresholds = fit.fixedEffects().stream()
                .limit(thresholdCount)
                .mapToDouble(Estimate::estimate)
                .toArray();
        allThresholds = Thresholds.of(fit);
        link = new LinkScale(response(thresholds));
        population = new Population(link);
    }

    /** The coefficients of X's columns. */
    double[] coefficients() {
        return fit.fixedEffects().stream()
                .skip(thresholdCount)
                .mapToDouble(Estimate::estimate)
                .toArray();
    }

    /** Whether random effects enter the mean; a marginal fit has averaged over them already. */
    boolean usesEffects() {
        return fit.scale() == EffectScale.CONDITIONAL_LINK;
    }

    /** Whether the value is the predictor itself, when no effects are averaged over. */
    boolean isLinear() {
        return link.isIdentity() || (scale == Scale.RESPONSE) == (fit.scale() == EffectScale.MARGINAL_MEAN);
    }

    /** Whether an average that {@link #at} gives needs the warning {@link Population#OVERREACH}. */
    boolean overreaches(double predictor, Spread spread) {
        return population.overreaches(predictor, spread);
    }

    Value at(double predictor, Spread spread) {
        if (!Double.isFinite(predictor + spread.variance())) {
            return absent(Absence.MISSING_VALUE);
        }
        Value itself = new Value(predictor, 1, Spread.Slopes.NONE, new double[thresholdCount]);
        if (fit.scale() == EffectScale.MARGINAL_MEAN) {
            return scale == Scale.RESPONSE ? itself : toLink(itself);
        }
        if (scale == Scale.LINK && spread.isNone()) {
            return itself;
        }
        Optional<Absence> absence =
                link.contains(predictor) ? population.absence(predictor, spread) : Optional.of(Absence.OUTSIDE_RANGE);
        if (absence.isPresent()) {
            return absent(absence.get());
        }
        // The identity link needs no integral, and its predictor may be in any units.
        if (link.isIdentity()) {
            return itself;
        }
        return scale == Scale.RESPONSE ? onResponse(predictor, spread) : toLink(onResponse(predictor, spread));
    }

    /** The probability of each category of a threshold model. */
    double[] probabilities(double predictor, Spread spread) {
        double[] below = DoubleStream.concat(
                        Arrays.stream(allThresholds.at(thresholds))
                                .map(threshold -> population.average(
                                        x -> inverseLink.applyAsDouble(threshold - x), predictor, spread)),
                        DoubleStream.of(1))
                .toArray();
        return IntStream.range(0, below.length)
                .mapToDouble(k -> below[k] - (k == 0 ? 0 : below[k - 1]))
                .toArray();
    }

    /** The link of a mean on the response scale, with its derivatives in that mean and in the thresholds. */
    Value linkOf(double mean) {
        return toLink(new Value(mean, 1, Spread.Slopes.NONE, new double[thresholdCount]));
    }

    /**
     * The rule for the limits of a value at a linear predictor.
     *
     * @param error gives the standard error of another function of that predictor
     */
    Limits.Rule limits(double predictor, ToDoubleFunction<Value> error) {
        if (scale == Scale.LINK) {
            return Limits::symmetric;
        }
        if (fit.scale() == EffectScale.MARGINAL_MEAN) {
            return Limits.throughLink(link);
        }
        // Only the predictor's distance from the thresholds is identified.
        double[] inThresholds =
                Arrays.stream(allThresholds.average()).map(weight -> -weight).toArray();
        return Limits.throughLink(
                link, predictor, () -> error.applyAsDouble(new Value(predictor, 1, Spread.Slopes.NONE, inThresholds)));
    }

    private Value onResponse(double predictor, Spread spread) {
        DoubleUnaryOperator response = response(thresholds);
        return new Value(
                population.average(response, predictor, spread),
                link.slope(x -> population.average(response, x, spread), predictor),
                spread.slopes(other -> population.average(response, predictor, other)),
                Arrays.stream(Differences.jacobian(
                                cuts -> new double[] {population.average(response(cuts), predictor, spread)},
                                thresholds))
                        .mapToDouble(row -> row[0])
                        .toArray());
    }

    /** By implicit differentiation of h(x; thresholds) = mean. */
    private Value toLink(Value value) {
        double predictor = link.link(value.mean);
        Value there = onResponse(predictor, Spread.NONE);
        if (!(Math.abs(there.inPredictor) > 0)) {
            return absent(Absence.AT_EDGE);
        }
        double[] inThresholds = Vectors.sum(value.inThresholds, -1, there.inThresholds);
        Vectors.scale(inThresholds, 1 / there.inPredictor);
        return new Value(
                predictor,
                value.inPredictor / there.inPredictor,
                value.inSpread.times(1 / there.inPredictor),
                inThresholds);
    }

    private Value absent(Absence reason) {
        return new Value(
                Double.NaN,
                Double.NaN,
                Spread.Slopes.NONE.times(Double.NaN),
                new double[thresholdCount],
                Optional.of(reason));
    }

    /** The mean at a predictor; with estimated thresholds, the expected position. */
    private DoubleUnaryOperator response(double[] estimated) {
        double[] cuts = allThresholds.at(estimated);
        return cuts.length == 0
                ? inverseLink
                : x -> 1
                        + Arrays.stream(cuts)
                                .map(cut -> 1 - inverseLink.applyAsDouble(cut - x))
                                .sum();
    }
}
