package dev.dusky.numerics.optimise;

import java.util.Optional;

/**
 * Where a maximisation ended.
 *
 * @param curvature minus the Hessian if that was asked for, and otherwise an approximation to it
 * @param held the parameters that ended on a bound or at zero
 * @param failure why it did not converge; empty if it did
 */
public record Optimum<E extends Evaluation>(
        E at, double[][] curvature, boolean[] held, int steps, Optional<String> failure) {}
