package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.numerics.optimise.Roots;
import dev.dusky.numerics.quadrature.Rule;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A fit's mean as a function of the fixed predictor and of the variance that random effects add to it. */
final class MeanFunction {
    final int thresholdCount;
    private final Fit fit;
    private final Scale scale;
    private final DoubleUnaryOperator inverseLink;
    private final double[] thresholds;

    /** A mean, with its derivatives in the predictor, the variance and the thresholds. */
    record Value(double mean, double inPredictor, double inVariance, double[] inThresholds) {}

    MeanFunction(Fit fit, Averaging averaging, Scale scale) {
        if (fit.scale() != EffectScale.CONDITIONAL_LINK && averaging != Averaging.POPULATION) {
            throw new InputException("The method " + fit.method()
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

    Value at(double predictor, double variance) {
        double step = 1e-6 * Math.max(Math.abs(predictor), 1e-2);
        double[] inThresholds = new double[thresholdCount];
        for (int k = 0; k < thresholdCount; k++) {
            double[] moved = thresholds.clone();
            moved[k] += 1e-5;
            inThresholds[k] = mean(predictor, variance, moved);
            moved[k] -= 2e-5;
            inThresholds[k] = (inThresholds[k] - mean(predictor, variance, moved)) / 2e-5;
        }
        return new Value(
                mean(predictor, variance, thresholds),
                (mean(predictor + step, variance, thresholds) - mean(predictor - step, variance, thresholds))
                        / (2 * step),
                variance == 0
                        ? 0
                        : (mean(predictor, variance * 1.0001, thresholds)
                                        - mean(predictor, variance * 0.9999, thresholds))
                                / (0.0002 * variance),
                inThresholds);
    }

    /** The probability of each category of a threshold model. */
    double[] probabilities(double predictor, double variance) {
        Rule rule = Rule.normal(Math.sqrt(variance));
        double[] below = DoubleStream.concat(
                        Arrays.stream(thresholds)
                                .map(threshold ->
                                        rule.average(x -> inverseLink.applyAsDouble(threshold - x), predictor)),
                        DoubleStream.of(1))
                .toArray();
        return IntStream.range(0, below.length)
                .mapToDouble(k -> below[k] - (k == 0 ? 0 : below[k - 1]))
                .toArray();
    }

    private double mean(double predictor, double variance, double[] cuts) {
        if (Double.isNaN(predictor + variance)) {
            return Double.NaN;
        }
        if (fit.scale() == EffectScale.MARGINAL_MEAN) {
            return scale == Scale.RESPONSE ? predictor : Roots.invert(inverseLink, predictor, 0);
        }
        if (scale == Scale.LINK && variance == 0) {
            return predictor;
        }
        DoubleUnaryOperator response = cuts.length == 0
                ? inverseLink
                : x -> 1
                        + Arrays.stream(cuts)
                                .map(cut -> 1 - inverseLink.applyAsDouble(cut - x))
                                .sum();
        double mean = variance == 0
                ? response.applyAsDouble(predictor)
                : averageInRange(response, predictor, Math.sqrt(variance));
        return scale == Scale.RESPONSE || Double.isNaN(mean) ? mean : Roots.invert(response, mean, predictor);
    }

    /** NaN if more than a negligible share of the population lies outside the link's range. */
    private static double averageInRange(DoubleUnaryOperator response, double predictor, double deviation) {
        // The identity link needs no integral, and its predictor may be in any units.
        if (response.applyAsDouble(predictor + deviation) == predictor + deviation
                && response.applyAsDouble(predictor - deviation) == predictor - deviation) {
            return predictor;
        }
        Rule rule = Rule.normal(deviation);
        double sum = 0;
        for (int i = 0; i < rule.nodes().length; i++) {
            double value = response.applyAsDouble(predictor + rule.nodes()[i]);
            sum += Double.isNaN(value) && rule.weights()[i] < 1e-5 ? 0 : rule.weights()[i] * value;
        }
        return sum;
    }
}
