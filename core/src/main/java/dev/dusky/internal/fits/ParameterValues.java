package dev.dusky.internal.fits;

import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;

/** A value for each of some parameters, on the scales on which they are reported. Immutable. */
public final class ParameterValues implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Map<ParameterKey, Double> values;

    public ParameterValues(Map<ParameterKey, Double> values) {
        this.values = new LinkedHashMap<>(values);
    }

    public static ParameterValues of(Fit fit) {
        Map<ParameterKey, Double> values = new LinkedHashMap<>();
        fit.estimates().forEach(estimate -> values.put(estimate.key(), estimate.estimate()));
        return new ParameterValues(values);
    }

    /** In the order in which they were given. */
    public Set<ParameterKey> keys() {
        return Collections.unmodifiableSet(values.keySet());
    }

    /** In the order of the keys. */
    public double[] toArray() {
        return values.values().stream().mapToDouble(value -> value).toArray();
    }

    public OptionalDouble find(ParameterKey key) {
        Double value = values.get(key);
        return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    public double get(ParameterKey key) {
        return find(key).orElseThrow(() -> new IllegalArgumentException("There is no value for " + key + "."));
    }

    /** These, with others added or put in their place. */
    public ParameterValues with(Map<ParameterKey, Double> others) {
        ParameterValues both = new ParameterValues(values);
        both.values.putAll(others);
        return both;
    }

    /** The covariance of a random term with so many coefficients. */
    public double[][] covariance(int term, int width) {
        return IntStream.range(0, width)
                .mapToObj(i -> IntStream.range(0, width)
                        .mapToDouble(j -> get(ParameterKey.covariance(term, i, j)))
                        .toArray())
                .toArray(double[][]::new);
    }
}
