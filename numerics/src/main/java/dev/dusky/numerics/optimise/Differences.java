package dev.dusky.numerics.optimise;

import dev.dusky.internal.arrays.Vectors;
import java.util.function.UnaryOperator;

/** Derivatives of cheap functions of a few parameters, by central differences. */
public final class Differences {
    private Differences() {}

    /** For each parameter, the derivative of each value. */
    public static double[][] jacobian(UnaryOperator<double[]> function, double[] point) {
        double[][] jacobian = new double[point.length][];
        for (int j = 0; j < point.length; j++) {
            double step = 1e-6 * Math.max(1, Math.abs(point[j]));
            double[] moved = point.clone();
            moved[j] += step;
            double[] above = function.apply(moved.clone());
            moved[j] -= 2 * step;
            jacobian[j] = Vectors.sum(above, -1, function.apply(moved));
            Vectors.scale(jacobian[j], 1 / (2 * step));
        }
        return jacobian;
    }
}
