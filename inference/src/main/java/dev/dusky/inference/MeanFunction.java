package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.internal.Vectors;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.optimise.Differences;
import dev.dusky.numerics.optimise.Roots;
import dev.dusky.numerics.quadrature.Mixing;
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
    private final Mixing.Components components;

    /**
     * What the random effects that are averaged over add to a row's predictor.
     *
     * @param loading the sum of the values that multiply them, which a mixture's shift acts through
     */
    record Spread(double variance, double loading) {
        static final Spread NONE = new Spread(0, 0);

        /** With the part of a term whose covariance is given, for its values z. */
        Spread plus(double[][] covariance, double[] z) {
            return new Spread(
                    variance + Math.max(0, Vectors.dot(z, Matrices.multiply(covariance, z))),
                    loading + Arrays.stream(z).sum());
        }

        Spread times(double multiple) {
            return new Spread(variance * multiple, loading);
        }
    }

    /** A mean, with its derivatives in the predictor, the variance and the thresholds. */
    record Value(double mean, double inPredictor, double inVariance, double[] inThresholds) {}

    MeanFunction(Fit fit, Averaging averaging, Scale scale) {
        if (fit.scale() != EffectScale.CONDITIONAL_LINK && averaging != Averaging.POPULATION) {
            throw new InputException("The method " + fit.method()
                    + " models the population average, so its means must be averaged over the population.");
        }
        this.fit = fit;
        this.scale = scale;
        components = Mixing.of(fit.effectsDistribution(), fit.parameters());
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

    Value at(double predictor, Spread spread) {
        double step = 1e-6 * Math.max(Math.abs(predictor), 1e-2);
        double[] inThresholds = Arrays.stream(
                        Differences.jacobian(cuts -> new double[] {mean(predictor, spread, cuts)}, thresholds))
                .mapToDouble(row -> row[0])
                .toArray();
        return new Value(
                mean(predictor, spread, thresholds),
                (mean(predictor + step, spread, thresholds) - mean(predictor - step, spread, thresholds)) / (2 * step),
                spread.variance == 0
                        ? 0
                        : (mean(predictor, spread.times(1.0001), thresholds)
                                        - mean(predictor, spread.times(0.9999), thresholds))
                                / (0.0002 * spread.variance),
                inThresholds);
    }

    /** The probability of each category of a threshold model. */
    double[] probabilities(double predictor, Spread spread) {
        double[] below = DoubleStream.concat(
                        Arrays.stream(thresholds)
                                .map(threshold ->
                                        average(x -> inverseLink.applyAsDouble(threshold - x), predictor, spread)),
                        DoubleStream.of(1))
                .toArray();
        return IntStream.range(0, below.length)
                .mapToDouble(k -> below[k] - (k == 0 ? 0 : below[k - 1]))
                .toArray();
    }

    /** Takes a mean on the response scale and, in place, its gradient to the link scale. */
    double toLink(double mean, double[] gradient) {
        double predictor = Double.isNaN(mean) ? mean : Roots.invert(x -> mean(x, Spread.NONE, thresholds), mean, 0.5);
        Value there = at(predictor, Spread.NONE);
        Vectors.add(gradient, -1, there.inThresholds(), thresholdCount);
        Vectors.scale(gradient, 1 / there.inPredictor());
        return predictor;
    }

    private double mean(double predictor, Spread spread, double[] cuts) {
        if (Double.isNaN(predictor + spread.variance)) {
            return Double.NaN;
        }
        if (fit.scale() == EffectScale.MARGINAL_MEAN) {
            return scale == Scale.RESPONSE ? predictor : Roots.invert(inverseLink, predictor, 0);
        }
        if (scale == Scale.LINK && spread.equals(Spread.NONE)) {
            return predictor;
        }
        DoubleUnaryOperator response = cuts.length == 0
                ? inverseLink
                : x -> 1
                        + Arrays.stream(cuts)
                                .map(cut -> 1 - inverseLink.applyAsDouble(cut - x))
                                .sum();
        double mean = average(response, predictor, spread);
        return scale == Scale.RESPONSE || Double.isNaN(mean) ? mean : Roots.invert(response, mean, predictor);
    }

    /** NaN where the average does not exist, as that of an exponential over t effects does not. */
    private double average(DoubleUnaryOperator response, double predictor, Spread spread) {
        if (spread.equals(Spread.NONE)) {
            return response.applyAsDouble(predictor);
        }
        double sum = 0;
        double last = 0;
        for (int k = 0; k < components.scales().length; k++) {
            last = Math.exp(components.logWeights()[k])
                    * averageInRange(
                            response,
                            predictor + components.shifts()[k] * spread.loading,
                            components.scales()[k] * Math.sqrt(spread.variance));
            sum += last;
        }
        return components.scales().length > 2 && !(Math.abs(last) <= 1e-3 * Math.abs(sum) && Double.isFinite(sum))
                ? Double.NaN
                : sum;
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
