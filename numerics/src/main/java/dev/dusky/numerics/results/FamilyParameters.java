package dev.dusky.numerics.results;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.ParameterName;
import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.internal.text.Names;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Parameter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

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
        for (Parameter parameter : likelihood.parameters()) {
            keys.add(
                    switch (parameter.role()) {
                        case LOCATION -> ParameterKey.of(ParameterKey.Kind.THRESHOLD, thresholds++);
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
                case THRESHOLD -> values.get(key);
                case DISPERSION -> Math.log(values.find(key).orElse(1));
                default -> key.index() < known.length ? known[key.index()] : fromReport(design, values, parameters, j);
            };
            parameters[j] = Double.isInfinite(value) ? parameters[j] + Math.copySign(AS_INFINITE, value) : value;
        }
        return parameters;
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
