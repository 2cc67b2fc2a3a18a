package dev.dusky.inference;

import dev.dusky.numerics.quadrature.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/**
 * What the random effects that are averaged over add to a row's predictor: a normal variable, and an independent part
 * for each draw of non-normal effects.
 */
record Spread(double normalVariance, List<Part> parts) {
    static final Spread NONE = new Spread(0, List.of());

    /** The relative step of a central difference. */
    private static final double STEP = 1e-4;

    /** In the logarithm of a variance. Six such nodes interpolate an average to about seven digits. */
    private static final double SPACING = 0.25;

    /**
     * What the terms of one draw add.
     *
     * @param variance at a scale of 1, and within a component
     * @param loading what a mixture's shift is multiplied by
     */
    record Part(SharedDraw draw, double variance, double loading) {}

    /** A mean's derivatives in the normal variance, and in each part's variance and estimated number. */
    record Slopes(double inNormal, double[] inVariances, double[] inNumbers) {
        static final Slopes NONE = new Slopes(0, new double[0], new double[0]);

        Slopes times(double multiple) {
            return new Slopes(
                    multiple * inNormal,
                    Arrays.stream(inVariances).map(slope -> multiple * slope).toArray(),
                    Arrays.stream(inNumbers).map(slope -> multiple * slope).toArray());
        }
    }

    /** The sum of the variances as they are reported. */
    double variance() {
        double sum = normalVariance;
        for (Part part : parts) {
            sum += part.variance;
        }
        return sum;
    }

    boolean isNone() {
        return variance() == 0 && parts.stream().allMatch(part -> part.loading == 0);
    }

    /** The degrees of freedom of its heaviest tails. */
    double freedom() {
        return parts.stream()
                .filter(part -> part.variance > 0)
                .mapToDouble(part -> part.draw.freedom())
                .reduce(Double.POSITIVE_INFINITY, Math::min);
    }

    /** Given the draws it is normal. This is the distribution of that normal's mean. */
    Rule shifts() {
        Rule sum = new Rule(new double[1], new double[] {1});
        for (Part part : parts) {
            if (part.loading != 0) {
                sum = plus(
                        sum,
                        part.draw,
                        k -> part.loading * part.draw.components().shifts()[k]);
            }
        }
        return sum;
    }

    /** And this of its variance, which is independent of the mean. */
    Rule variances() {
        Rule sum = new Rule(new double[] {normalVariance}, new double[] {1});
        for (Part part : parts) {
            if (part.variance == 0 || Double.isInfinite(part.draw.freedom())) {
                sum = new Rule(
                        Arrays.stream(sum.nodes())
                                .map(node -> node + part.variance)
                                .toArray(),
                        sum.weights());
            } else {
                Rule both = plus(
                        sum,
                        part.draw,
                        k -> part.variance * Math.pow(part.draw.components().scales()[k], 2));
                sum = sum.nodes().length == 1 ? both : condensed(both);
            }
        }
        return sum;
    }

    /** By central differences. A variance of zero, or a number at its limit, is taken as known. */
    Slopes slopes(ToDoubleFunction<Spread> mean) {
        double[] inVariances = new double[parts.size()];
        double[] inNumbers = new double[parts.size()];
        for (int d = 0; d < parts.size(); d++) {
            int place = d;
            Part part = parts.get(d);
            inVariances[d] = slope(mean, part.variance, value -> with(place, new Part(part.draw, value, part.loading)));
            if (part.variance > 0 || part.loading != 0) {
                inNumbers[d] = slope(
                        mean,
                        part.draw.number(),
                        value -> with(place, new Part(part.draw.at(value), part.variance, part.loading)));
            }
        }
        return new Slopes(slope(mean, normalVariance, value -> new Spread(value, parts)), inVariances, inNumbers);
    }

    private static double slope(ToDoubleFunction<Spread> mean, double value, DoubleFunction<Spread> at) {
        return value == 0 || !Double.isFinite(value)
                ? 0
                : (mean.applyAsDouble(at.apply(value * (1 + STEP))) - mean.applyAsDouble(at.apply(value * (1 - STEP))))
                        / (2 * STEP * value);
    }

    private Spread with(int place, Part part) {
        List<Part> changed = new ArrayList<>(parts);
        changed.set(place, part);
        return new Spread(normalVariance, changed);
    }

    /** The distribution of a variable plus an independent one, which has a value in each component of a draw. */
    private static Rule plus(Rule first, SharedDraw draw, IntToDoubleFunction value) {
        double[] logWeights = draw.components().logWeights();
        int count = first.nodes().length;
        double[] nodes = new double[count * logWeights.length];
        double[] weights = new double[nodes.length];
        Arrays.setAll(nodes, i -> first.nodes()[i % count] + value.applyAsDouble(i / count));
        Arrays.setAll(weights, i -> first.weights()[i % count] * Math.exp(logWeights[i / count]));
        return new Rule(nodes, weights);
    }

    /** Passes each variance's weight to a grid by Lagrange's formula, so that several t's cost little more than one. */
    private static Rule condensed(Rule variances) {
        Map<Integer, Double> grid = new TreeMap<>();
        for (int i = 0; i < variances.nodes().length; i++) {
            double x = Math.log(Math.max(Double.MIN_NORMAL, variances.nodes()[i])) / SPACING;
            int first = (int) Math.floor(x) - 2;
            for (int j = first; j < first + 6; j++) {
                double weight = variances.weights()[i];
                for (int k = first; k < first + 6; k++) {
                    weight *= k == j ? 1 : (x - k) / (j - k);
                }
                grid.merge(j, weight, Double::sum);
            }
        }
        return new Rule(
                grid.keySet().stream().mapToDouble(j -> Math.exp(j * SPACING)).toArray(),
                grid.values().stream().mapToDouble(weight -> weight).toArray());
    }
}
