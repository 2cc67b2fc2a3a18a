package dev.dusky.numerics.optimise;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/** Solves equations in one unknown. */
public final class Roots {

    /** More than bisection needs to exhaust a double's digits. */
    private static final int MOST_STEPS = 200;

    private Roots() {}

    /**
     * The x at which a monotone function takes a value, searching outwards from a start; NaN if there is none. The
     * function may end, turn or have a pole at zero, as the inverse of a power link does. The root is then the one on
     * the start's side, or the positive one from a start of zero.
     */
    public static double invert(DoubleUnaryOperator function, double value, double start) {
        DoubleUnaryOperator gap = x -> function.applyAsDouble(x) - value;
        double step = 1e-3 * (1 + Math.abs(start));
        double from = start;
        double here = gap.applyAsDouble(from);
        // The start may lie outside the function's domain.
        for (double reach = step; !Double.isFinite(here) && reach < 1e9 * step; reach *= from < start ? 2 : 1) {
            from = from > start ? start - reach : start + reach;
            here = gap.applyAsDouble(from);
        }
        if (here == 0 || !Double.isFinite(here)) {
            return here == 0 ? from : Double.NaN;
        }
        boolean upwards = Math.signum(here) * (gap.applyAsDouble(from + step) - here) <= 0;
        double root = walk(gap, from, here, upwards ? step : -step);
        return Double.isNaN(root) ? walk(gap, from, here, upwards ? -step : step) : root;
    }

    /** Looks for a zero in one direction, by steps that double, or halve where the function is not finite. */
    private static double walk(DoubleUnaryOperator gap, double start, double startGap, double firstStep) {
        double near = start;
        double nearGap = startGap;
        double step = firstStep;
        for (int count = 0; count < MOST_STEPS; count++) {
            // A step over zero could pass a root, or take a pole for one.
            double far = Math.signum(near) * Math.signum(near + step) < 0 ? 0 : near + step;
            double farGap = gap.applyAsDouble(far);
            if (!Double.isFinite(farGap)) {
                step = (far - near) / 2;
            } else if (farGap == 0) {
                return far;
            } else if (far == near) {
                break;
            } else if ((farGap > 0) == (nearGap > 0)) {
                near = far;
                nearGap = farGap;
                step *= 2;
            } else {
                // The solver compares signs by a product, which would underflow for tiny values.
                double unit = Math.min(Math.abs(nearGap), Math.abs(farGap));
                return between(
                        x -> gap.applyAsDouble(x) / unit,
                        Math.min(near, far),
                        Math.max(near, far),
                        1e-14 * Math.min(1, Math.abs(far - near)));
            }
        }
        return Double.NaN;
    }

    /** The zero of a function that changes sign on an interval, by Brent's method. */
    public static double between(DoubleUnaryOperator function, double low, double high, double accuracy) {
        return new BrentSolver(1e-15, accuracy, 0).solve(500, function::applyAsDouble, low, high);
    }
}
