package dev.dusky.numerics.optimise;

import dev.dusky.spi.Parameter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A function to maximise, on the scale of a log-likelihood. */
public interface Objective<E extends Evaluation> {
    List<Parameter> parameters();

    /**
     * Evaluates the function; null where it is not defined.
     *
     * @param near an evaluation with information, from which inner iterations may start
     */
    @Nullable
    E evaluate(double[] point, E near, boolean withInformation);

    /** Minus the Hessian among some leading parameters, where there is a quicker way to it than differences. */
    default double[][] leadingCurvature(E at) {
        return new double[0][];
    }

    /** Whether a parameter that rises or falls without end has come as near its limit as matters. It is then held. */
    default boolean isAtLimit(E at, int parameter) {
        return false;
    }

    /** A higher point at a limit that steps would approach only slowly, with its information; null if none is seen. */
    default @Nullable E leap(E from) {
        return null;
    }

    /** How far changes in the value may differ from what the gradient implies, beyond rounding error. */
    default double noise() {
        return 0;
    }

    /**
     * In standard errors, the step for differences of the gradient. The default is small enough for four digits from a
     * forward difference, and far above an exact gradient's rounding.
     */
    default double differenceStep() {
        return 1e-4;
    }
}
