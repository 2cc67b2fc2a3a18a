package dev.dusky.models;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.spi.Density;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.ParameterDerivatives;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The density of an ordered category whose thresholds are t = W a for fewer parameters a. As W is constant, first
 * derivatives g in t become W'g, and second derivatives H become W'HW.
 */
final class TiedThresholdDensity implements Density {
    private final ThresholdDensity density;
    private final double[][] weights;

    /** For each category, the parameters on which its two thresholds depend. */
    private final int[][] involved;

    TiedThresholdDensity(
            ProbabilityLink link, int[] codes, double[] frequencies, double[][] weights, double[] parameters) {
        this.weights = weights;
        density = new ThresholdDensity(
                link,
                codes,
                frequencies,
                Arrays.stream(weights)
                        .mapToDouble(row -> Vectors.dot(row, parameters))
                        .toArray());
        involved = IntStream.rangeClosed(0, weights.length)
                .mapToObj(category -> IntStream.range(0, parameters.length)
                        .filter(j -> weight(category - 1, j) != 0 || weight(category, j) != 0)
                        .toArray())
                .toArray(int[][]::new);
    }

    @Override
    public double evaluate(int row, double predictor, Derivatives derivatives) {
        return density.evaluate(row, predictor, derivatives);
    }

    @Override
    public void differentiate(int row, double predictor, ParameterDerivatives derivatives) {
        int category = density.codes()[row];
        Edges edges = new Edges(category);
        density.differentiate(row, predictor, edges);
        for (int j : involved[category]) {
            double lower = weight(category - 1, j);
            double upper = weight(category, j);
            derivatives.first(
                    j,
                    lower * edges.lower[0] + upper * edges.upper[0],
                    lower * edges.lower[1] + upper * edges.upper[1],
                    lower * edges.lower[2] + upper * edges.upper[2]);
            for (int k : involved[category]) {
                if (k <= j) {
                    derivatives.second(
                            j,
                            k,
                            (lower * edges.lower[3] + upper * edges.mixed) * weight(category - 1, k)
                                    + (lower * edges.mixed + upper * edges.upper[3]) * weight(category, k));
                }
            }
        }
    }

    @Override
    public double mean(double predictor) {
        return density.mean(predictor);
    }

    @Override
    public double simulate(int row, double predictor, RandomGenerator random) {
        return density.simulate(row, predictor, random);
    }

    /** The end categories have only one threshold. */
    private double weight(int threshold, int parameter) {
        return threshold < 0 || threshold == weights.length ? 0 : weights[threshold][parameter];
    }

    /** Keeps a row's derivatives in each of its two thresholds: the three first ones, and then the second. */
    private static final class Edges implements ParameterDerivatives {
        private final int category;
        private final double[] lower = new double[4];
        private final double[] upper = new double[4];
        private double mixed;

        Edges(int category) {
            this.category = category;
        }

        @Override
        public void first(int threshold, double ofLogDensity, double ofScore, double ofCurvature) {
            double[] edge = threshold == category ? upper : lower;
            edge[0] = ofLogDensity;
            edge[1] = ofScore;
            edge[2] = ofCurvature;
        }

        @Override
        public void second(int threshold, int other, double ofLogDensity) {
            if (threshold == other) {
                (threshold == category ? upper : lower)[3] = ofLogDensity;
            } else {
                mixed = ofLogDensity;
            }
        }
    }
}
