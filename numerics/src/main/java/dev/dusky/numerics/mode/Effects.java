package dev.dusky.numerics.mode;

import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * The values that decide the conditional likelihood, apart from the covariance factors.
 *
 * @param coefficients of the columns of the {@link FixedBasis}
 * @param parameters the model's own, among them its locations
 * @param spherical u
 */
public record Effects(double[] coefficients, double[] parameters, double[] spherical) {
    /** The coefficients, then the locations. */
    public double[] fixed(FixedBasis basis) {
        return DoubleStream.concat(
                        Arrays.stream(coefficients),
                        Arrays.stream(basis.locations()).mapToDouble(j -> parameters[j]))
                .toArray();
    }

    /** These effects after a share of a step in {@link #fixed} and in u. */
    public Effects moved(FixedBasis basis, double share, double[] fixedStep, double[] sphericalStep) {
        double[] own = parameters.clone();
        for (int i = 0; i < basis.locations().length; i++) {
            own[basis.locations()[i]] += share * fixedStep[coefficients.length + i];
        }
        return new Effects(
                Vectors.sum(coefficients, share, fixedStep), own, Vectors.sum(spherical, share, sphericalStep));
    }

    public Effects withSpherical(double[] values) {
        return new Effects(coefficients, parameters, values);
    }

    public Effects withParameters(double[] values) {
        return new Effects(coefficients, values, spherical);
    }
}
