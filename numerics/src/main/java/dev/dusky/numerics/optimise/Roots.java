package dev.dusky.numerics.optimise;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/** Solves equations in one unknown. */
public final class Roots {
    private Roots() {}

    /** The x at which a monotone function takes a value, searching outwards from a start; NaN if there is none. */
    public static double invert(DoubleUnaryOperator function, double value, double start) {
        double here = function.applyAsDouble(start) - value;
        for (double reach = 1e-3 * (1 + Math.abs(start));
                here != 0 && reach < 1e6 * (1 + Math.abs(start));
                reach *= 2) {
            for (double end : new double[] {start - reach, start + reach}) {
                if (Math.signum(function.applyAsDouble(end) - value) * Math.signum(here) <= 0) {
                    return between(
                            x -> function.applyAsDouble(x) - value, Math.min(start, end), Math.max(start, end), 1e-14);
                }
            }
        }
        return here == 0 ? start : Double.NaN;
    }

    /** The zero of a function that changes sign on an interval, by Brent's method. */
    public static double between(DoubleUnaryOperator function, double low, double high, double accuracy) {
        return new BrentSolver(1e-15, accuracy, 0).solve(500, function::applyAsDouble, low, high);
    }
}
