package dev.dusky.inference;

import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/**
 * Tukey's distribution. The range W of k standard normal values has
 *
 * <pre>P(W &gt; w) = k &int; &phi;(z) [&Phi;(z)^(k-1) - (&Phi;(z) - &Phi;(z - w))^(k-1)] dz,</pre>
 *
 * and the largest t among their pairs is W / (s &radic;2), where s^2 is a chi-squared over its degrees of freedom. Both
 * integrals are by the trapezoidal rule, whose error falls exponentially for such smooth integrands.
 */
final class StudentisedRange implements Multiplicity.LargestTail {
    private static final double STEP = 0.025;

    /** In steps: the widest range, whose tail is near 1e-270, and how far the integral over z reaches either way. */
    private static final int WIDEST = 2000;

    private static final int REACH = 360;

    /** Every fourth step is fine enough for z. */
    private static final int STRIDE = 4;

    private static final double[] BELOW = IntStream.rangeClosed(-WIDEST - REACH, WIDEST + REACH)
            .mapToDouble(i -> Erf.erfc(-i * STEP / Math.sqrt(2)) / 2)
            .toArray();

    /** At each step of the range. */
    private final double[] logTails;

    StudentisedRange(int count) {
        logTails = IntStream.rangeClosed(0, WIDEST)
                .mapToDouble(i -> Math.log(tail(count, i)))
                .toArray();
    }

    @Override
    public double beyond(double size, double freedom) {
        double range = Math.sqrt(2) * size;
        if (freedom > 1e7) {
            return known(range);
        }
        // In u = log s the density is proportional to exp(df (u - (e^2u - 1) / 2)). A far tail comes from a small s.
        double spread = 1 / Math.sqrt(2 * freedom);
        double step = Math.min(0.03, spread / 2);
        double lowest = -Math.log1p(size * size / freedom) / 2 - 9 * spread - 30 / freedom;
        double sum = 0;
        double total = 0;
        for (double u = Math.min(9 * spread, 6); u > Math.max(lowest, -700); u -= step) {
            double density = Math.exp(freedom * (u - Math.expm1(2 * u) / 2));
            sum += density * known(range * Math.exp(u));
            total += density;
        }
        return sum / total;
    }

    /** The tail where the variance is known, by the cubic through the four nearest steps. */
    private double known(double range) {
        if (range >= (WIDEST - 2) * STEP) {
            return 0;
        }
        int first = Math.max(0, (int) (range / STEP) - 1);
        double x = range / STEP - first;
        return Math.exp((x - 2) * (x - 3) * (3 * x * logTails[first + 1] - (x - 1) * logTails[first]) / 6
                + x * (x - 1) * ((x - 2) * logTails[first + 3] - 3 * (x - 3) * logTails[first + 2]) / 6);
    }

    private static double tail(int count, int range) {
        double sum = 0;
        for (int i = range / 2 - REACH; i <= range / 2 + REACH; i += STRIDE) {
            double top = below(i);
            // The difference of the two powers, written so that it does not cancel.
            sum += Math.exp(-0.5 * i * STEP * i * STEP)
                    * Math.pow(top, count - 1.0)
                    * -Math.expm1((count - 1) * Math.log1p(-Math.min(1, below(i - range) / top)));
        }
        return count * sum * STRIDE * STEP / Math.sqrt(2 * Math.PI);
    }

    private static double below(int steps) {
        return BELOW[steps + WIDEST + REACH];
    }
}
