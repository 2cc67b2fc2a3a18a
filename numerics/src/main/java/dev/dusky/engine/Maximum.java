package dev.dusky.engine;

import dev.dusky.fit.OptimiserTrace;
import dev.dusky.numerics.optimise.Curvatures;
import dev.dusky.numerics.optimise.Evaluation;
import dev.dusky.numerics.optimise.Optimum;
import java.util.Optional;

/** Where the {@link Optimiser} ended. Immutable. */
public final class Maximum {
    final Optimum<? extends Evaluation> optimum;

    Maximum(Optimum<? extends Evaluation> optimum) {
        this.optimum = optimum;
    }

    public double[] point() {
        return optimum.at().point().clone();
    }

    public double value() {
        return optimum.at().value();
    }

    /** Why it did not converge, as a clause; empty if it did. */
    public Optional<String> failure() {
        return optimum.failure();
    }

    /**
     * The inverse of minus the Hessian, with zeros for the parameters that ended on a bound or a scale's zero; empty if
     * that is not positive definite.
     */
    public Optional<double[][]> covariance() {
        boolean[] held = optimum.held();
        return Optional.ofNullable(Curvatures.invert(optimum.curvature(), j -> !held[j], held))
                .map(Curvatures.Covariance::matrix);
    }

    public OptimiserTrace trace() {
        return new OptimiserTrace(optimum.trace());
    }
}
