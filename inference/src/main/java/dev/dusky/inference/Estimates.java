package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.fit.Estimate;
import dev.dusky.internal.Names;
import dev.dusky.internal.Vectors;
import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Named estimates with their covariance. One that the design cannot estimate is NaN. Immutable. */
public final class Estimates {
    private final List<String> names;
    private final double[] values;
    private final double[][] covariance;

    /** An unknown covariance is NaN. */
    Estimates(List<String> names, double[] values, double[][] covariance) {
        this.names = List.copyOf(names);
        this.values = values;
        this.covariance = covariance;
    }

    public List<Estimate> list() {
        return IntStream.range(0, values.length)
                .mapToObj(i -> estimate(names.get(i), values[i], covariance[i][i]))
                .toList();
    }

    public double[][] covariance() {
        return Vectors.copy(covariance);
    }

    /** One estimate less another. */
    public Estimate difference(String first, String second) {
        return contrast(first + " - " + second, first.equals(second) ? Map.of() : Map.of(first, 1.0, second, -1.0));
    }

    /** A weighted sum of the estimates, with the weights given by name. */
    public Estimate contrast(String name, Map<String, Double> weights) {
        for (String key : weights.keySet()) {
            if (!names.contains(key)) {
                throw new InputException(Names.unknown("mean", key, names));
            }
        }
        int[] used = weights.keySet().stream().mapToInt(names::indexOf).sorted().toArray();
        double[] vector = Arrays.stream(used)
                .mapToDouble(i -> weights.getOrDefault(names.get(i), 0.0))
                .toArray();
        return estimate(
                name,
                Vectors.dot(vector, Matrices.select(values, used)),
                Vectors.dot(vector, Matrices.multiply(Matrices.select(covariance, used), vector)));
    }

    /** The difference of every pair, the earlier less the later. */
    public List<Estimate> pairs() {
        return IntStream.range(0, values.length)
                .boxed()
                .flatMap(i ->
                        IntStream.range(i + 1, values.length).mapToObj(j -> difference(names.get(i), names.get(j))))
                .toList();
    }

    private static Estimate estimate(String name, double value, double variance) {
        return new Estimate(
                name,
                value,
                Double.isNaN(value + variance)
                        ? OptionalDouble.empty()
                        : OptionalDouble.of(Math.sqrt(Math.max(0, variance))));
    }
}
