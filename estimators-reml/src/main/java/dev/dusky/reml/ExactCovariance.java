package dev.dusky.reml;

import dev.dusky.numerics.optimise.Roots;
import dev.dusky.numerics.quadrature.Rule;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The covariance under normal effects. Two trials' predictors are a shared normal part plus independent ones, so one
 * integral nested in another gives it, however many factors there are. Its derivatives are expectations of the mean's
 * derivatives (Price's theorem), with each cell's predictor moving so that its marginal mean stays fixed.
 */
final class ExactCovariance extends PairCovariance {
    private final double total;
    private final double[] predictors;
    private final double[] slopes;
    /** The derivative of each predictor in the total variance. */
    private final double[] drifts;

    private final Map<List<Integer>, double[][]> conditionalMoments = new HashMap<>();

    ExactCovariance(CellLayout layout, double[] means, double[] variances) {
        super(layout, means, variances);
        total = Arrays.stream(variances).sum();
        Rule rule = Rule.normal(Math.sqrt(total));
        predictors = Arrays.stream(means)
                .map(mean -> Roots.invert(predictor -> rule.average(layout.moments::mean, predictor), mean, 0))
                .toArray();
        slopes = Arrays.stream(predictors)
                .map(predictor -> rule.average(layout.moments::meanSlope, predictor))
                .toArray();
        drifts = IntStream.range(0, means.length)
                .mapToDouble(
                        cell -> -rule.average(layout.moments::meanCurvature, predictors[cell]) / (2 * slopes[cell]))
                .toArray();
    }

    /** The conditional predictors that give the cells' marginal means. */
    double[] predictors() {
        return predictors;
    }

    @Override
    double slope(int cell) {
        return slopes[cell];
    }

    @Override
    double[] compute(Pair pair) {
        double common = IntStream.range(0, variances.length)
                .filter(factor -> shares(pair.shared(), factor))
                .mapToDouble(factor -> variances[factor])
                .sum();
        Rule outer = Rule.normal(Math.sqrt(common));
        double[][] first = given(pair.shared(), pair.cell(), outer, common);
        double[][] second = given(pair.shared(), pair.other(), outer, common);
        double[] values = new double[variances.length + 1];
        double inShared = 0;
        double inTotal = 0;
        for (int i = 0; i < outer.nodes().length; i++) {
            values[0] += outer.weights()[i] * first[i][0] * second[i][0];
            inShared += outer.weights()[i] * first[i][1] * second[i][1];
            inTotal += outer.weights()[i] * (first[i][2] * second[i][0] + first[i][0] * second[i][2]);
        }
        for (int factor = 0; factor < variances.length; factor++) {
            values[factor + 1] = inTotal + (shares(pair.shared(), factor) ? inShared : 0);
        }
        return values;
    }

    /** At each value of the shared part: the mean less the marginal one, its slope, and its derivative in the total. */
    private double[][] given(int shared, int cell, Rule outer, double common) {
        return conditionalMoments.computeIfAbsent(List.of(shared, cell), key -> {
            Rule inner = Rule.normal(Math.sqrt(Math.max(0, total - common)));
            return Arrays.stream(outer.nodes())
                    .map(node -> predictors[cell] + node)
                    .mapToObj(centre -> {
                        double slope = inner.average(layout.moments::meanSlope, centre);
                        return new double[] {
                            inner.average(layout.moments::mean, centre) - means[cell],
                            slope,
                            inner.average(layout.moments::meanCurvature, centre) / 2 + drifts[cell] * slope
                        };
                    })
                    .toArray(double[][]::new);
        });
    }
}
