package dev.dusky.numerics.quadrature;

import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Nodes and weights for an expectation. */
public record Rule(double[] nodes, double[] weights) {
    /**
     * For the expectation of an inverse link at a normal predictor with this standard deviation. The trapezoid rule
     * converges geometrically here, and unlike Gauss-Hermite's it keeps pace with a large deviation.
     */
    public static Rule normal(double deviation) {
        if (deviation == 0) {
            return new Rule(new double[] {0}, new double[] {1});
        }
        double spacing = Math.max(0.002, 0.4 / Math.max(0.6, deviation));
        // An exponential mean moves the integrand's peak out by the deviation.
        int half = (int) Math.ceil((7.5 + Math.min(deviation, 6)) / spacing);
        double[] standard =
                IntStream.rangeClosed(-half, half).mapToDouble(i -> i * spacing).toArray();
        return new Rule(
                Arrays.stream(standard).map(z -> z * deviation).toArray(),
                Arrays.stream(standard)
                        .map(z -> spacing * Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI))
                        .toArray());
    }

    /**
     * The Gauss-Hermite rule for a standard normal variable, by the eigenvalues of its recurrence and Christoffel's
     * weights.
     */
    public static Rule gaussHermite(int points) {
        double[][] recurrence = new double[points][points];
        for (int k = 1; k < points; k++) {
            recurrence[k][k - 1] = Math.sqrt(k);
            recurrence[k - 1][k] = Math.sqrt(k);
        }
        double[] nodes =
                Arrays.stream(Matrices.eigen(recurrence).values()).sorted().toArray();
        return new Rule(
                nodes,
                Arrays.stream(nodes)
                        .map(x -> {
                            double previous = 0;
                            double current = 1;
                            double squares = 0;
                            for (int k = 0; k < points; k++) {
                                squares += current * current;
                                double next = (x * current - Math.sqrt(k) * previous) / Math.sqrt(k + 1.0);
                                previous = current;
                                current = next;
                            }
                            return 1 / squares;
                        })
                        .toArray());
    }

    /** The expectation of a function at a centre plus the variable. */
    public double average(DoubleUnaryOperator function, double centre) {
        double sum = 0;
        for (int i = 0; i < nodes.length; i++) {
            sum += weights[i] * function.applyAsDouble(centre + nodes[i]);
        }
        return sum;
    }
}
