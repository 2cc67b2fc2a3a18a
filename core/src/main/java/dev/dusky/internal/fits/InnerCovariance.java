package dev.dusky.internal.fits;

import dev.dusky.fit.Capability;
import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;

/**
 * A fit's covariance with the fixed effects in their orthogonal basis. Where a predictor lies far from zero, as a date
 * does, the reported covariance is so near singular that a mean's variance would be lost in rounding.
 *
 * @param toReported takes the inner fixed effects to the reported ones
 * @param covariance of the inner fixed effects, and then of any further parameters as they are reported
 */
public record InnerCovariance(double[][] toReported, double[][] covariance) implements Capability {
    /** A function's derivatives in the inner parameters, from those in the reported ones. */
    public double[] gradient(double[] reported) {
        double[] inner = reported.clone();
        Arrays.fill(inner, 0, toReported.length, 0);
        for (int j = 0; j < toReported.length; j++) {
            Vectors.add(inner, reported[j], toReported[j], toReported.length);
        }
        return inner;
    }
}
