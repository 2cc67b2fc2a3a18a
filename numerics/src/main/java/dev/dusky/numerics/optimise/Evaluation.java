package dev.dusky.numerics.optimise;

/** A function's value and derivatives at a point. */
public interface Evaluation {
    double[] point();

    double value();

    double[] gradient();

    /** A cheap, positive semi-definite approximation to minus the Hessian; may be empty unless it was asked for. */
    double[][] information();

    /** The rounding error in the value, where cancellation makes that more than the value's own size implies. */
    default double rounding() {
        return 0;
    }
}
