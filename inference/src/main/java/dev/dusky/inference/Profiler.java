package dev.dusky.inference;

import dev.dusky.fit.VarianceSurface;
import java.util.Map;

/** Follows the profiles of one kind of criterion. An instance serves one thread. */
interface Profiler {
    /** Points on each side of the estimate. Each costs a refit, and five draw a smooth curve. */
    int CURVE_STEPS = 5;

    /** The signed root of the deviance at the ends of a curve. */
    double CURVE_REACH = 2.6;

    /**
     * Where the signed root of the deviance reaches a cutoff, or the end of the quantity's range; NaN if that cannot
     * be found.
     *
     * @param side -1 or 1
     */
    double limit(Targets.Target target, int side, double cutoff);

    /** The deviance at some values of a quantity, in their order; none if it has no curve to draw. */
    Map<Double, Double> curve(Targets.Target target);

    /** The criterion, maximised over all else, at one variance for each random term. */
    VarianceSurface varianceSurface();
}
