package dev.dusky.reml;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.optimise.Roots;
import java.util.Arrays;
import java.util.function.DoublePredicate;

/** The first-order approximation (4): the product of the two slopes of the mean, times the shared variance. */
final class TaylorCovariance extends PairCovariance {
    private final double[] slopes;

    TaylorCovariance(CellLayout layout, double[] means, double[] variances) {
        super(layout, means, variances);
        slopes = Arrays.stream(means)
                .map(mean -> layout.moments.meanSlope(Roots.invert(layout.moments::mean, mean, 0)))
                .toArray();
    }

    @Override
    double[] compute(Pair pair) {
        double[] values = new double[variances.length + 1];
        for (int factor = 0; factor < variances.length; factor++) {
            values[factor + 1] = shares(pair.shared(), factor) ? slopes[pair.cell()] * slopes[pair.other()] : 0;
            values[0] += variances[factor] * values[factor + 1];
        }
        return values;
    }

    @Override
    double slope(int cell) {
        return slopes[cell];
    }

    /** The multiple of the variances at which the covariance stops being positive definite; infinite beyond 1,000. */
    double positiveDefiniteLimit() {
        DoublePredicate holds = exponent -> new TaylorCovariance(
                        layout, means, Vectors.sum(new double[variances.length], Math.pow(10, exponent), variances))
                .isPositiveDefinite();
        if (holds.test(3)) {
            return Double.POSITIVE_INFINITY;
        }
        double low = -3;
        double high = 3;
        while (high - low > 3e-4) {
            if (holds.test((low + high) / 2)) {
                low = (low + high) / 2;
            } else {
                high = (low + high) / 2;
            }
        }
        return Math.pow(10, low);
    }
}
