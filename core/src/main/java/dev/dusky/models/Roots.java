package dev.dusky.models;

import java.util.function.DoubleFunction;

/** Inverts a mean that is not the inverse link. */
final class Roots {
    private Roots() {}

    /**
     * Where an increasing function meets a target, or else the nearer end, by Newton's method with bisection. Commons
     * Math's solvers throw if rounding puts the target beyond an end.
     */
    static double ofIncreasing(DoubleFunction<Jet> function, double target, double from, double to) {
        double low = from;
        double high = to;
        double x = to;
        for (int iteration = 0; iteration < 200 && high > low; iteration++) {
            Jet here = function.apply(x);
            double step = (target - here.value()) / here.first();
            if (Math.abs(step) < 1e-12) {
                break;
            }
            if (here.value() < target) {
                low = x;
            } else {
                high = x;
            }
            x = x + step > low && x + step < high ? x + step : (low + high) / 2;
        }
        return x;
    }
}
