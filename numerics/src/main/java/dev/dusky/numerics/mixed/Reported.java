package dev.dusky.numerics.mixed;

import dev.dusky.InputException;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.internal.Names;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.optimise.Roots;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Takes reported values back to the terms in which the likelihood has them. */
public final class Reported {
    /** A parameter on the log scale that is reported at its limit stands this far from its start: a factor of 1e-10. */
    private static final double AS_INFINITE = 23;

    private Reported() {}

    /** A fit's values of its model's own parameters, with the locations as reported. */
    public static double[] parameters(Fit fit, Likelihood likelihood) {
        return parameters(likelihood, values(fit));
    }

    /** The model's own parameters at which it reports the given values. */
    public static double[] parameters(Likelihood likelihood, Map<String, Double> values) {
        List<Parameter> own = likelihood.parameters();
        double[] parameters = own.stream().mapToDouble(Parameter::start).toArray();
        for (int j = 0; j < parameters.length; j++) {
            parameters[j] = switch (own.get(j).role()) {
                case LOCATION -> require(values, own.get(j).name());
                case DISPERSION ->
                    values.getOrDefault("dispersion", 1.0) == 0
                            ? parameters[j] - AS_INFINITE
                            : Math.log(values.getOrDefault("dispersion", 1.0));
                case SCALE, SHAPE -> invert(likelihood, parameters, j, values);
            };
        }
        return parameters;
    }

    /** A fit's fixed effects, covariance entries and other numbers, named as {@link Summaries} names them. */
    public static Map<String, Double> values(Fit fit) {
        Map<String, Double> values = new LinkedHashMap<>();
        estimates(fit).forEach(estimate -> values.put(estimate.name(), estimate.estimate()));
        return values;
    }

    /** The same, with their standard errors. */
    public static List<Estimate> estimates(Fit fit) {
        List<Estimate> all = new ArrayList<>(fit.fixedEffects());
        for (RandomEffects term : fit.randomEffects()) {
            double[][] covariance = term.covariance();
            Optional<double[][]> errors = term.covarianceStandardErrors();
            for (int i = 0; i < covariance.length; i++) {
                for (int j = 0; j <= i; j++) {
                    all.add(new Estimate(
                            Summaries.entryName(term.group(), term.terms(), i, j),
                            covariance[i][j],
                            errors.isPresent() ? OptionalDouble.of(errors.get()[i][j]) : OptionalDouble.empty()));
                }
            }
        }
        fit.dispersion().ifPresent(value -> all.add(new Estimate("dispersion", value, OptionalDouble.empty())));
        fit.parameters().forEach((name, value) -> all.add(new Estimate(name, value, OptionalDouble.empty())));
        return all;
    }

    public static double require(Map<String, Double> values, String name) {
        Double value = values.get(name);
        if (value == null) {
            throw new InputException("No value is given for '" + name + "'.");
        }
        return value;
    }

    /** A root R of a covariance R R'; null if it is not positive semi-definite. */
    public static double @Nullable [][] root(double[][] covariance) {
        // By way of the correlations, so that coefficients in very different units keep their precision.
        double[] deviations = IntStream.range(0, covariance.length)
                .mapToDouble(i -> covariance[i][i] > 0 ? Math.sqrt(covariance[i][i]) : 1e-100)
                .toArray();
        Matrices.Eigen eigen = Matrices.eigen(IntStream.range(0, covariance.length)
                .mapToObj(i -> IntStream.range(0, covariance.length)
                        .mapToDouble(j -> Math.max(-2, Math.min(2, covariance[i][j] / deviations[i] / deviations[j])))
                        .toArray())
                .toArray(double[][]::new));
        if (Arrays.stream(eigen.values()).anyMatch(value -> value < -1e-8)) {
            return null;
        }
        return IntStream.range(0, covariance.length)
                .mapToObj(i -> IntStream.range(0, covariance.length)
                        .mapToDouble(
                                j -> deviations[i] * eigen.vectors()[j][i] * Math.sqrt(Math.max(0, eigen.values()[j])))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** Each such parameter moves one reported number, and does so monotonically. */
    private static double invert(Likelihood likelihood, double[] parameters, int index, Map<String, Double> values) {
        DoubleFunction<Map<String, Double>> report = value -> {
            double[] moved = parameters.clone();
            moved[index] = value;
            return likelihood.report(moved);
        };
        Map<String, Double> here = report.apply(parameters[index]);
        String name = report.apply(parameters[index] + 0.5).entrySet().stream()
                .filter(entry -> !entry.getValue().equals(here.get(entry.getKey())))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElseThrow(() -> new InputException("The family does not report its parameter '"
                        + likelihood.parameters().get(index).name() + "'."));
        double target = require(values, name);
        boolean positive = likelihood.parameters().get(index).role() == Parameter.Role.SCALE;
        if (positive && require(report.apply(0), name) == target) {
            return 0;
        }
        for (int side = -1; !positive && side <= 1; side += 2) {
            if (require(report.apply(side * Double.POSITIVE_INFINITY), name) == target) {
                return parameters[index] + side * AS_INFINITE;
            }
        }
        double found = Roots.invert(
                x -> require(report.apply(positive ? Math.exp(x) : x), name), target, positive ? 0 : parameters[index]);
        if (Double.isNaN(found)) {
            throw new InputException("'" + name + "' cannot be " + Names.number(target) + ".");
        }
        return positive ? Math.exp(found) : found;
    }
}
