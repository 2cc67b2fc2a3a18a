package dev.dusky.covariance;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Matern's correlation of one smoothness v, with its derivatives. By DLMF 10.32.10, with x = 2 sqrt(v) z,
 *
 * <pre>
 * x^v K_v(x) / (2^(v - 1) Gamma(v)) = I(z) / I(0),   I(z) = integral of exp(v (t + 1 - e^t) - z^2 e^-t) dt.
 * </pre>
 *
 * The trapezoidal rule gives I and its derivatives to rounding error. A field asks for millions of distances at one
 * smoothness, so log I is interpolated in log z, on panels that are made when they are first needed.
 */
final class MaternFunction {
    /** Each thread keeps its last table, since fits that share a kernel are at different smoothnesses. */
    private static final ThreadLocal<MaternFunction> LAST = ThreadLocal.withInitial(() -> new MaternFunction(1));

    private static final double LOWEST = -40;
    private static final double WIDTH = 0.5;

    /** Beyond the last panel, at z = e^12, the correlation underflows. */
    private static final int PANELS = 104;

    /** log I is analytic within pi / 2 of the real line, so that each further node gains a digit. */
    private static final int NODES = 15;

    private static final double[][] COSINES = IntStream.range(0, NODES)
            .mapToObj(degree -> IntStream.range(0, NODES)
                    .mapToDouble(node -> Math.cos(Math.PI * degree * (node + 0.5) / NODES))
                    .toArray())
            .toArray(double[][]::new);

    private final double smoothness;
    private final Integral origin;
    private final @Nullable Panel[] panels = new Panel[PANELS];

    /** log I, and its derivatives in log z and in v. */
    private record Integral(double value, double byDistance, double bySmoothness) {}

    /** The Chebyshev coefficients of the same three. */
    private record Panel(double[] value, double[] byDistance, double[] bySmoothness) {}

    private MaternFunction(double smoothness) {
        this.smoothness = smoothness;
        this.origin = integrate(smoothness, 0);
    }

    static MaternFunction of(double smoothness) {
        MaternFunction last = LAST.get();
        if (Double.compare(last.smoothness, smoothness) != 0) {
            last = new MaternFunction(smoothness);
            LAST.set(last);
        }
        return last;
    }

    /**
     * The correlation at z.
     *
     * @param gradient is given its derivatives in log z and in v
     */
    double at(double z, double[] gradient) {
        double position = (Math.log(z) - LOWEST) / WIDTH;
        if (z == 0 || position >= PANELS) {
            Arrays.fill(gradient, 0, 2, 0);
            return z == 0 ? 1 : 0;
        }
        Integral integral = position >= 0 ? interpolate(position) : integrate(smoothness, z * z);
        double correlation = Math.exp(Math.min(0, integral.value - origin.value));
        gradient[0] = correlation * integral.byDistance;
        gradient[1] = correlation * (integral.bySmoothness - origin.bySmoothness);
        return correlation;
    }

    private Integral interpolate(double position) {
        int index = (int) position;
        Panel panel = panels[index];
        if (panel == null) {
            panel = tabulate(index);
            panels[index] = panel;
        }
        double argument = 2 * (position - index) - 1;
        double previous = argument;
        double current = 1;
        double value = 0;
        double byDistance = 0;
        double bySmoothness = 0;
        for (int degree = 0; degree < NODES; degree++) {
            value += panel.value[degree] * current;
            byDistance += panel.byDistance[degree] * current;
            bySmoothness += panel.bySmoothness[degree] * current;
            double next = 2 * argument * current - previous;
            previous = current;
            current = next;
        }
        return new Integral(value, byDistance, bySmoothness);
    }

    private Panel tabulate(int index) {
        Panel panel = new Panel(new double[NODES], new double[NODES], new double[NODES]);
        for (int node = 0; node < NODES; node++) {
            double logZ = LOWEST + WIDTH * (index + (COSINES[1][node] + 1) / 2);
            Integral integral = integrate(smoothness, Math.exp(2 * logZ));
            for (int degree = 0; degree < NODES; degree++) {
                double weight = (degree == 0 ? 1.0 : 2.0) / NODES * COSINES[degree][node];
                panel.value[degree] += weight * integral.value;
                panel.byDistance[degree] += weight * integral.byDistance;
                panel.bySmoothness[degree] += weight * integral.bySmoothness;
            }
        }
        return panel;
    }

    /** Sums outwards from the integrand's one peak, in steps of at most half its width, until nothing is left. */
    private static Integral integrate(double v, double zSquared) {
        double curvature = Math.sqrt(v * v + 4 * v * zSquared);
        double peak = Math.log((v + curvature) / (2 * v));
        double step = Math.min(0.2, 0.5 / Math.sqrt(curvature));
        double top = v * (peak - Math.expm1(peak)) - zSquared * Math.exp(-peak);
        double sum = 0;
        double byDistance = 0;
        double bySmoothness = 0;
        for (int direction = -1; direction <= 1; direction += 2) {
            double height = 1;
            for (int k = direction < 0 ? 0 : 1; height > 1e-18; k++) {
                double t = peak + direction * k * step;
                double shape = t - Math.expm1(t);
                double decay = zSquared == 0 ? 0 : zSquared * Math.exp(-t);
                height = Math.exp(v * shape - decay - top);
                sum += height;
                byDistance -= 2 * decay * height;
                bySmoothness += shape * height;
            }
        }
        return new Integral(top + Math.log(step * sum), byDistance / sum, bySmoothness / sum);
    }
}
