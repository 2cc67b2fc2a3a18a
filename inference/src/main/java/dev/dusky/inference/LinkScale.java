package dev.dusky.inference;

import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/**
 * The range, inverse and growth of a monotone map from predictor to mean. They are read from the map itself, which is
 * NaN outside its range, so they serve a plug-in's link and an expected position as well.
 */
final class LinkScale {
    /** Stands for a range with no end. */
    private static final double FAR = 1e100;

    /** The predictor's range. */
    final double lowest;

    final double highest;
    private final DoubleUnaryOperator response;
    private final double atLowest;
    private final double atHighest;
    private final boolean identity;

    LinkScale(DoubleUnaryOperator response) {
        this.response = response;
        DoublePredicate defined = x -> !Double.isNaN(response.applyAsDouble(x));
        double inside = DoubleStream.iterate(0.5, x -> Math.abs(x) < FAR, x -> x > 0 ? -x : -2 * x)
                .filter(defined)
                .findFirst()
                .orElse(0);
        lowest = last(inside, -FAR, defined);
        highest = last(inside, FAR, defined);
        atLowest = mean(lowest);
        atHighest = mean(highest);
        // The range of a probability ends at 1.
        identity = DoubleStream.of(0.25, 0.75, 3, 1e6)
                .filter(x -> x < 1 || contains(x))
                .allMatch(x -> response.applyAsDouble(x) == x);
    }

    boolean contains(double predictor) {
        return predictor >= lowest && predictor <= highest;
    }

    boolean isIdentity() {
        return identity;
    }

    /** The end of the predictor's range at which the mean is infinite, as under the inverse link; NaN if none is. */
    double pole() {
        if (lowest > -FAR && Double.isInfinite(atLowest)) {
            return lowest;
        }
        return highest < FAR && Double.isInfinite(atHighest) ? highest : Double.NaN;
    }

    /** The power of the predictor at which the mean grows far out: 0 if it is bounded, infinite for an exponential. */
    double growth() {
        return DoubleStream.of(-0x1p100, 0x1p100)
                .filter(x -> contains(2 * x) && mean(x) != 0)
                .map(x -> Double.isInfinite(mean(2 * x))
                        ? Double.POSITIVE_INFINITY
                        : Math.log(mean(2 * x) / mean(x)) / Math.log(2))
                .reduce(0, Math::max);
    }

    /** The mean, and for a predictor outside the range that at its edge. */
    double mean(double predictor) {
        double mean = response.applyAsDouble(Math.max(lowest, Math.min(highest, predictor)));
        // An open range ends at the smallest positive number, which stands for zero.
        return Math.abs(mean) < Double.MIN_NORMAL ? 0 : mean;
    }

    /** The nearest value in the response's range. */
    double cut(double mean) {
        return Math.max(Math.min(atLowest, atHighest), Math.min(Math.max(atLowest, atHighest), mean));
    }

    /** The predictor that gives a mean; NaN unless the mean is strictly inside the response's range. */
    double link(double mean) {
        if (!(mean > Math.min(atLowest, atHighest) && mean < Math.max(atLowest, atHighest))) {
            return Double.NaN;
        }
        return isIdentity()
                ? mean
                : last(lowest, highest, x -> atLowest < atHighest ? mean(x) <= mean : mean(x) >= mean);
    }

    double slope(double predictor) {
        return slope(response, predictor);
    }

    /** The derivative of a function of the predictor, by a difference that stays inside the range. */
    double slope(DoubleUnaryOperator function, double predictor) {
        double step =
                1e-6 * (Double.isNaN(pole()) ? Math.max(Math.abs(predictor), 1e-2) : Math.abs(predictor - pole()));
        double from = Math.max(lowest, predictor - step);
        double to = Math.min(highest, predictor + step);
        return (function.applyAsDouble(to) - function.applyAsDouble(from)) / (to - from);
    }

    /**
     * The last number on the way from a start to an end at which a condition holds. Halving the count of doubles
     * between them, and not the distance, finds it exactly in 64 steps whatever its size.
     */
    private static double last(double start, double end, DoublePredicate holds) {
        if (holds.test(end)) {
            return end;
        }
        long good = rank(start);
        long bad = rank(end);
        while (true) {
            long middle = (good & bad) + ((good ^ bad) >> 1);
            if (middle == good || middle == bad) {
                return ofRank(good);
            }
            if (holds.test(ofRank(middle))) {
                good = middle;
            } else {
                bad = middle;
            }
        }
    }

    private static long rank(double value) {
        return (value < 0 ? -1 : 1) * Double.doubleToLongBits(Math.abs(value));
    }

    private static double ofRank(long rank) {
        return (rank < 0 ? -1 : 1) * Double.longBitsToDouble(Math.abs(rank));
    }
}
