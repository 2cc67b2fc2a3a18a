package dev.dusky.fit;

import dev.dusky.internal.arrays.Vectors;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A fit's free parameters as its likelihood takes them, with their covariance. Immutable; every array returned is a
 * copy.
 *
 * <ul>
 *   <li>Thresholds and coefficients are as reported.
 *   <li>A structure's are those at which {@link dev.dusky.spi.TermCovariance#factor} is a root of the term's
 *       covariance.
 *   <li>The dispersion is its logarithm, and the family's others are as {@link dev.dusky.spi.Likelihood#parameters}
 *       lists them.
 *   <li>A residual structure's are its own parameters, arm by arm, with their scales in the response's units. They
 *       include the residual variance.
 *   <li>That of t effects is one over the root of the degrees of freedom, and that of a mixture is its separation.
 * </ul>
 */
public final class RawParameters {
    private final List<ParameterKey> keys;
    private final double[] values;
    private final double @Nullable [][] covariance;

    /**
     * Takes finite values for different keys.
     *
     * @param covariance null if there is none
     */
    public RawParameters(List<ParameterKey> keys, double[] values, double @Nullable [][] covariance) {
        if (Set.copyOf(keys).size() < keys.size()) {
            throw new IllegalArgumentException("The raw parameters must have different keys.");
        }
        this.keys = List.copyOf(keys);
        this.values = Fit.checkedCopy("raw parameters", new double[][] {values}, 1, keys.size())[0];
        this.covariance = covariance == null
                ? null
                : Fit.checkedCopy("raw parameters' covariance", covariance, keys.size(), keys.size());
    }

    public List<ParameterKey> keys() {
        return keys;
    }

    /** In the order of the keys. */
    public double[] values() {
        return values.clone();
    }

    /** Those of one kind, in the order of the keys. */
    public double[] values(ParameterKey.Kind kind) {
        return IntStream.range(0, values.length)
                .filter(j -> keys.get(j).kind() == kind)
                .mapToDouble(j -> values[j])
                .toArray();
    }

    /** It has a row of zeros for a parameter that was treated as known, as one on its boundary is. */
    public Optional<double[][]> covariance() {
        return Optional.ofNullable(covariance).map(Vectors::copy);
    }
}
