package dev.dusky.numerics.optimise;

import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.OptimiserTrace;
import java.util.List;
import java.util.Optional;

/**
 * Where a maximisation ended.
 *
 * @param curvature minus the Hessian if that was asked for, and otherwise an approximation to it
 * @param held the parameters that ended on a bound or at zero
 * @param failure why it did not converge; empty if it did
 * @param trace the points of the climb; none if it was no climb of {@link NewtonMaximiser}'s
 */
public record Optimum<E extends Evaluation>(
        E at,
        double[][] curvature,
        boolean[] held,
        int steps,
        Optional<String> failure,
        List<OptimiserTrace.Step> trace) {
    public Optimum(E at, double[][] curvature, boolean[] held, int steps, Optional<String> failure) {
        this(at, curvature, held, steps, failure, List.of());
    }

    /** Adds the steps to a fit. */
    public FitBuilder addSteps(FitBuilder fit) {
        return trace.isEmpty()
                ? fit.iterations(steps)
                : fit.iterations(steps).capability(OptimiserTrace.class, new OptimiserTrace(trace));
    }
}
