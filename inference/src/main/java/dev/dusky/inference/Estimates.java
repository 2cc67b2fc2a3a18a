package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.data.Table;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.internal.Names;
import dev.dusky.internal.TableBuilder;
import dev.dusky.internal.Vectors;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Named functions of a fit's parameters, with their covariance. One that cannot be estimated is NaN. Immutable. */
public final class Estimates {
    private final Fit fit;
    private final List<String> names;
    private final double[] values;
    private final double[][] gradients;
    private final DeltaMethod delta;

    Estimates(Fit fit, List<String> names, double[] values, double[][] gradients) {
        this.fit = fit;
        this.names = List.copyOf(names);
        this.values = values;
        this.gradients = gradients;
        delta = new DeltaMethod(fit);
    }

    public List<Estimate> list() {
        return IntStream.range(0, values.length)
                .mapToObj(i -> {
                    double variance = delta.covariance(gradients[i])[0][0];
                    return new Estimate(
                            names.get(i),
                            values[i],
                            Double.isNaN(values[i] + variance)
                                    ? OptionalDouble.empty()
                                    : OptionalDouble.of(Math.sqrt(Math.max(0, variance))));
                })
                .toList();
    }

    public double[][] covariance() {
        return delta.covariance(gradients);
    }

    /** One estimate less another. */
    public Estimate difference(String first, String second) {
        return contrasts(Map.of(
                        first + " - " + second, first.equals(second) ? Map.of() : Map.of(first, 1.0, second, -1.0)))
                .list()
                .get(0);
    }

    /** Weighted sums of the estimates: for each one's name, its weights by the estimates' names. */
    public Estimates contrasts(Map<String, Map<String, Double>> weights) {
        double[] sums = new double[weights.size()];
        double[][] combined = new double[weights.size()][];
        int next = 0;
        for (Map<String, Double> contrast : weights.values()) {
            combined[next] = delta.zero();
            for (Map.Entry<String, Double> weight : new TreeMap<>(contrast).entrySet()) {
                int index = names.indexOf(weight.getKey());
                if (index < 0) {
                    throw new InputException(Names.unknown("mean", weight.getKey(), names));
                }
                sums[next] += weight.getValue() * values[index];
                Vectors.add(combined[next], weight.getValue(), gradients[index]);
            }
            next++;
        }
        return new Estimates(fit, List.copyOf(weights.keySet()), sums, combined);
    }

    /** The difference of every pair, the earlier less the later. */
    public Estimates pairs() {
        Map<String, Map<String, Double>> weights = new LinkedHashMap<>();
        for (int i = 0; i < values.length; i++) {
            for (String later : names.subList(i + 1, values.length)) {
                weights.put(names.get(i) + " - " + later, Map.of(names.get(i), 1.0, later, -1.0));
            }
        }
        return contrasts(weights);
    }

    /**
     * Each {@code name} with its {@code estimate}, {@code standardError}, Satterthwaite's {@code df} where there are
     * any, Wald limits {@code lower} and {@code upper}, and the {@code p} of a test against zero, not adjusted for
     * multiplicity.
     */
    public Table table(double level) {
        TableBuilder table =
                new TableBuilder(List.of("name"), "estimate", "standardError", "df", "lower", "upper", "p");
        List<Estimate> estimates = list();
        for (int i = 0; i < values.length; i++) {
            double error = estimates.get(i).standardError().orElse(Double.NaN);
            double freedom = Tests.freedom(
                    fit, Arrays.copyOf(gradients[i], fit.fixedEffects().size()));
            double reach = error * Intervals.quantile(level, freedom);
            table.add(
                    List.of(names.get(i)),
                    values[i],
                    error,
                    Double.isFinite(freedom) ? freedom : Double.NaN,
                    values[i] - reach,
                    values[i] + reach,
                    Tests.tail(Math.pow(values[i] / error, 2), 1, freedom));
        }
        return table.build();
    }
}
