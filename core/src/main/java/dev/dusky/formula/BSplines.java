package dev.dusky.formula;

import dev.dusky.internal.arrays.Quantiles;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The B-splines of a degree on some knots, by the recurrence of de Boor (1978, A Practical Guide to Splines, X):
 * B[i,d] = (x - t[i]) / (t[i+d] - t[i]) B[i,d-1] + (t[i+d+1] - x) / (t[i+d+1] - t[i+1]) B[i+1,d-1], whose derivative
 * has d and -d in the place of the two numerators. Beyond the boundary the end pieces go on as polynomials.
 */
final class BSplines {
    private final int degree;
    /** The t of the recurrence: each boundary knot stands degree + 1 times. */
    private final double[] sequence;

    /** The knots are sorted, and the first and last are the boundary. */
    BSplines(double[] knots, int degree) {
        this.degree = degree;
        sequence = IntStream.range(-degree, knots.length + degree)
                .mapToDouble(i -> knots[Math.max(0, Math.min(i, knots.length - 1))])
                .toArray();
    }

    int size() {
        return sequence.length - degree - 1;
    }

    /** Each spline's value, or a derivative of it. */
    double[] at(double x, int derivative) {
        int piece = Math.max(degree, Math.min(size(), Quantiles.countBelow(sequence, Math.nextUp(x))) - 1);
        double[] values = new double[size() + 1];
        values[piece] = 1;
        for (int d = 1; d <= degree; d++) {
            boolean differentiates = d > degree - derivative;
            for (int i = piece - d; i <= piece; i++) {
                values[i] = share(values[i], differentiates ? d : x - sequence[i], i, d)
                        + share(values[i + 1], differentiates ? -d : sequence[i + d + 1] - x, i + 1, d);
            }
        }
        return Arrays.copyOf(values, size());
    }

    private double share(double value, double numerator, int i, int d) {
        return value == 0 ? 0 : value * numerator / (sequence[i + d] - sequence[i]);
    }
}
