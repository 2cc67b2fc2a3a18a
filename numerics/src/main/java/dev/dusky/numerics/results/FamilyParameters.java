package dev.dusky.numerics.results;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.ParameterName;
import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.internal.predictors.PredictorColumns;
import dev.dusky.internal.predictors.PredictorModel;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.internal.text.Names;
import dev.dusky.numerics.optimise.Differences;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Parameter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A family's parameters as its likelihood takes them. */
public final class FamilyParameters {
    /** A parameter on the log scale that is reported at its limit stands this far from its start: a factor of 1e-10. */
    private static final double AS_INFINITE = 23;

    private FamilyParameters() {}

    /** The raw key of each of the likelihood's parameters. */
    public static List<ParameterKey> keys(Likelihood likelihood) {
        List<ParameterKey> keys = new ArrayList<>();
        int thresholds = 0;
        int others = 0;
        List<ParameterKey> further = PredictorColumns.of(likelihood).stream()
                .flatMap(part -> IntStream.range(0, part.names().size())
                        .mapToObj(j -> ParameterKey.coefficient(part.predictor(), j)))
                .toList();
        for (Parameter parameter : likelihood.parameters()) {
            keys.add(
                    switch (parameter.role()) {
                        case LOCATION ->
                            further.isEmpty()
                                    ? ParameterKey.of(ParameterKey.Kind.THRESHOLD, thresholds++)
                                    : further.get(thresholds++);
                        case DISPERSION -> ParameterKey.dispersion();
                        case SCALE, SHAPE -> ParameterKey.of(ParameterKey.Kind.FAMILY, others++);
                    });
        }
        return keys;
    }

    /** At a fit's estimates. */
    public static double[] of(Fit fit, Design design) {
        return at(design, ParameterValues.of(fit), known(fit));
    }

    /** A fit's raw values of the parameters that are neither thresholds nor the dispersion; none if it kept none. */
    public static double[] known(Fit fit) {
        return fit.rawParameters()
                .map(raw -> raw.values(ParameterKey.Kind.FAMILY))
                .orElse(new double[0]);
    }

    /**
     * At reported values, with a dispersion of 1 if they have none.
     *
     * @param known see {@link #known}
     */
    public static double[] at(Design design, ParameterValues values, double[] known) {
        List<ParameterKey> keys = keys(design.likelihood());
        double[] parameters = design.likelihood().parameters().stream()
                .mapToDouble(Parameter::start)
                .toArray();
        for (int j = 0; j < parameters.length; j++) {
            ParameterKey key = keys.get(j);
            double value = switch (key.kind()) {
                case THRESHOLD, COEFFICIENT -> values.get(key);
                case DISPERSION -> Math.log(values.find(key).orElse(1));
                default -> key.index() < known.length ? known[key.index()] : fromReport(design, values, parameters, j);
            };
            parameters[j] = Double.isInfinite(value) ? parameters[j] + Math.copySign(AS_INFINITE, value) : value;
        }
        if (design.likelihood() instanceof PredictorsLikelihood several) {
            several.parts.forEach(part -> part.toInner(parameters));
        }
        return parameters;
    }

    /**
     * For a family whose mean depends on its own numbers, their derivatives in the parameters that are no locations, in
     * the order of {@link Fit#estimates}; otherwise none. A number at an infinite limit has zeros.
     */
    public static double[][] slopesOfMeansNumbers(Design design, double[] parameters) {
        List<ParameterKey> keys = keys(design.likelihood());
        int dispersion = keys.indexOf(ParameterKey.dispersion());
        Function<double[], Map<String, Double>> reported = point -> {
            Map<String, Double> numbers =
                    new LinkedHashMap<>(dispersion < 0 ? Map.of() : Map.of("dispersion", Math.exp(point[dispersion])));
            numbers.putAll(new TreeMap<>(design.likelihood().report(point)));
            return numbers;
        };
        if (keys.stream().allMatch(ParameterKey::isFixedEffect)
                || PredictorModel.responseMean(design.recipe(), reported.apply(parameters), 1)
                        .isEmpty()) {
            return new double[0][];
        }
        double[][] byParameter = Differences.jacobian(
                point -> reported.apply(point).values().stream()
                        .mapToDouble(value -> value)
                        .toArray(),
                parameters);
        return IntStream.range(0, byParameter[0].length)
                .mapToObj(number -> IntStream.range(0, keys.size())
                        .filter(j -> !keys.get(j).isFixedEffect())
                        .mapToDouble(j -> Double.isFinite(byParameter[j][number]) ? byParameter[j][number] : 0)
                        .toArray())
                .toArray(double[][]::new);
    }

    private static double fromReport(Design design, ParameterValues values, double[] parameters, int index) {
        Map<String, Double> reported = new TreeMap<>();
        for (ParameterName name : ParameterName.of(design)) {
            if (name.key().kind() == ParameterKey.Kind.FAMILY) {
                reported.put(
                        name.label(),
                        values.find(name.key())
                                .orElseThrow(() -> new InputException(
                                        Code.SETTING, "No value is given for '" + name.name() + "'.")));
            }
        }
        Likelihood likelihood = design.likelihood();
        double value = likelihood
                .fromReport(index, reported)
                .orElseGet(() -> ReportSearch.parameter(likelihood, parameters, index, reported));
        if (Double.isNaN(value)
                || (Double.isInfinite(value)
                        && likelihood.parameters().get(index).role() == Parameter.Role.SCALE)) {
            throw new InputException(
                    Code.SETTING,
                    reported.entrySet().stream()
                            .map(entry -> "'" + entry.getKey() + "' cannot be " + Names.number(entry.getValue()))
                            .collect(Collectors.joining(" while ", "", ".")));
        }
        return value;
    }
}
