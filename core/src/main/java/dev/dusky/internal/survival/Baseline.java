package dev.dusky.internal.survival;

import dev.dusky.spi.JointLikelihood;

/**
 * Writes a partial likelihood's curvature as B = diag(expected) - V inverse(W) V', with V and W sparse. The unknowns
 * that W belongs to are the errors of the cumulative baseline hazard at some knots. They form chains with independent
 * steps, so W is tridiagonal. With too few knots to be exact, this B exceeds the true one by a positive semi-definite
 * matrix. Immutable.
 */
public interface Baseline {
    /** The places of V's entries: for each, its row of the data and its knot. Not copies. */
    record Loadings(int[] rows, int[] knots) {}

    /**
     * The numbers of B, or the derivatives of something in them.
     *
     * @param expected by row
     * @param loadings by entry of V
     * @param variances of the step to each knot
     */
    record Parts(double[] expected, double[] loadings, double[] variances) {}

    int knotCount();

    /** Whether a knot's step starts from the knot before it, and not from zero. */
    boolean continuesChain(int knot);

    Loadings loadings();

    boolean isExact();

    /** Roughly what the knots cost the log-likelihood if each row has a frailty of its own, of variance 1. */
    double coarseness();

    /** The parts at an expansion of the likelihood that gave this baseline. */
    Parts parts(JointLikelihood.Expansion at);

    /** Turns a function's derivatives in the parts into those in the predictor. */
    double[] gradient(JointLikelihood.Expansion at, Parts slopes);
}
