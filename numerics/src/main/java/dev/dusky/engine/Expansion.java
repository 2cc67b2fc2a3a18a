package dev.dusky.engine;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;

/**
 * A function's value and derivatives at a point. The arrays are not copied.
 *
 * @param information a positive semi-definite approximation to minus the Hessian. The optimiser corrects it, so zeros
 *     will do, at the cost of more steps.
 */
public record Expansion(double value, double[] gradient, double[][] information) {
    public Expansion {
        int size = gradient.length;
        if (information.length != size || Arrays.stream(information).anyMatch(row -> row.length != size)) {
            throw new IllegalArgumentException(
                    "The information must be " + size + " by " + size + ", like the gradient.");
        }
    }

    /** With nothing known of the curvature. */
    public static Expansion of(double value, double[] gradient) {
        return new Expansion(value, gradient, new double[gradient.length][gradient.length]);
    }

    /** The sum of two functions of the same parameters, such as a log-likelihood and a log-prior. */
    public Expansion plus(Expansion other) {
        if (other.gradient.length != gradient.length) {
            throw new IllegalArgumentException(
                    "The functions have " + gradient.length + " and " + other.gradient.length + " parameters.");
        }
        return new Expansion(
                value + other.value,
                Vectors.sum(gradient, 1, other.gradient),
                Matrices.sum(information, 1, other.information));
    }
}
