package dev.dusky.models;

import dev.dusky.spi.Density;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.ParameterDerivatives;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * The density of an ordered category. Its probability is a difference of two tail areas, exp(A) and exp(B), taken from
 * the tail in which both are small. Written as a mixture of them, with shares that sum to one and of which one is
 * negative, it has derivatives that follow from those of A and B without cancellation.
 */
record ThresholdDensity(ProbabilityLink link, int[] codes, double[] weights, double[] thresholds) implements Density {
    /** One threshold's share, and the first three derivatives of its log tail area in threshold - predictor. */
    private record Edge(double share, double first, double second, double third) {
        static final Edge ABSENT = new Edge(0, 0, 0, 0);

        static Edge of(double share, Derivatives log) {
            return share == 0 ? ABSENT : new Edge(share, log.score(), -log.curvature(), -log.curvatureSlope());
        }
    }

    private record Interval(double logProbability, Edge lower, Edge upper) {}

    @Override
    public double evaluate(int row, double predictor, Derivatives derivatives) {
        Interval interval = interval(codes[row], predictor);
        Edge a = interval.upper;
        Edge b = interval.lower;
        double both = a.share * b.share;
        double gap = a.first - b.first;
        double weight = weights[row];
        derivatives.set(
                -weight * (a.share * a.first + b.share * b.first),
                -weight * (a.share * a.second + b.share * b.second + both * gap * gap),
                weight
                        * (a.share * a.third
                                + b.share * b.third
                                + both * gap * (3 * (a.second - b.second) + (b.share - a.share) * gap * gap)));
        return weight * interval.logProbability;
    }

    @Override
    public void differentiate(int row, double predictor, ParameterDerivatives derivatives) {
        int category = codes[row];
        Interval interval = interval(category, predictor);
        if (category > 0) {
            report(category - 1, interval.lower, interval.upper, weights[row], derivatives);
        }
        if (category < thresholds.length) {
            report(category, interval.upper, interval.lower, weights[row], derivatives);
        }
        if (category > 0 && category < thresholds.length) {
            derivatives.second(
                    category - 1,
                    category,
                    -weights[row]
                            * interval.lower.share
                            * interval.upper.share
                            * interval.lower.first
                            * interval.upper.first);
        }
    }

    /** The expected position of the category, counting from one. */
    @Override
    public double mean(double predictor) {
        return 1
                + Arrays.stream(thresholds)
                        .map(threshold -> 1 - link.inverse(threshold - predictor))
                        .sum();
    }

    @Override
    public double simulate(int row, double predictor, RandomGenerator random) {
        double uniform = random.nextDouble();
        return 1.0
                + Arrays.stream(thresholds)
                        .filter(threshold -> link.inverse(threshold - predictor) < uniform)
                        .count();
    }

    private static void report(int threshold, Edge a, Edge b, double weight, ParameterDerivatives derivatives) {
        double both = a.share * b.share;
        double gap = a.first - b.first;
        derivatives.first(
                threshold,
                weight * a.share * a.first,
                -weight * (a.share * a.second + both * a.first * gap),
                -weight
                        * (a.share * a.third
                                + both
                                        * (a.first * (a.second - b.second + (b.share - a.share) * gap * gap)
                                                + 2 * gap * a.second)));
        derivatives.second(threshold, threshold, weight * (a.share * a.second + both * a.first * a.first));
    }

    private Interval interval(int category, double predictor) {
        Derivatives upper = new Derivatives();
        Derivatives lower = new Derivatives();
        if (category == 0) {
            return new Interval(link.logSuccess(thresholds[0] - predictor, upper), Edge.ABSENT, Edge.of(1, upper));
        }
        double from = thresholds[category - 1] - predictor;
        if (category == thresholds.length) {
            return new Interval(link.logFailure(from, lower), Edge.of(1, lower), Edge.ABSENT);
        }
        double to = thresholds[category] - predictor;
        if (!(to > from)) {
            return new Interval(Double.NEGATIVE_INFINITY, Edge.ABSENT, Edge.ABSENT);
        }
        boolean left = from < 0;
        double larger = left ? link.logSuccess(to, upper) : link.logFailure(from, lower);
        double smaller = left ? link.logSuccess(from, lower) : link.logFailure(to, upper);
        double negativeShare = -1 / Math.expm1(larger - smaller);
        return new Interval(
                larger - Math.log1p(-negativeShare),
                Edge.of(left ? negativeShare : 1 - negativeShare, lower),
                Edge.of(left ? 1 - negativeShare : negativeShare, upper));
    }
}
