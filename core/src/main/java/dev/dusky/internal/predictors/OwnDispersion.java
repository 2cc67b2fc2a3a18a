package dev.dusky.internal.predictors;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Model;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/**
 * The family's parameter that a dispersion formula models, as a function of the logarithm d of its reported number:
 * either a + b d, or the exponential of that.
 *
 * @param parameter its place among the family's
 * @param name of the reported number
 * @param start d at the parameter's starting value
 * @param multiple of the exponential, 1 or -1; 0 for the line itself
 */
record OwnDispersion(int parameter, String name, double start, double intercept, double slope, double multiple) {
    /** The one with the role of a dispersion, or else the first. */
    static OwnDispersion of(Model model, Likelihood likelihood) {
        List<Parameter> parameters = likelihood.parameters();
        for (int j = 0; j < parameters.size(); j++) {
            if (parameters.get(j).role() == Parameter.Role.DISPERSION) {
                return new OwnDispersion(j, "dispersion", parameters.get(j).start(), 0, 1, 0);
            }
        }
        if (parameters.isEmpty()) {
            throw new InputException(
                            Code.NOT_APPLICABLE,
                            "The " + model.name()
                                    + " family has no dispersion parameter for a formula to model. Choose one"
                                    + " that has, such as negative-binomial for counts or betabinomial for successes.")
                    .withSettings("dispersion");
        }
        return probed(likelihood)
                .orElseThrow(() -> new InputException(
                                Code.NOT_APPLICABLE,
                                "The first parameter of the " + model.name()
                                        + " family does not decide one positive number, on a logarithmic scale"
                                        + " or as a power, so no formula can model it.")
                        .withSettings("dispersion"));
    }

    /** Two points give the line, and a third shows whether it is one. */
    private static Optional<OwnDispersion> probed(Likelihood likelihood) {
        double[] starts =
                likelihood.parameters().stream().mapToDouble(Parameter::start).toArray();
        DoubleFunction<Map<String, Double>> report = value -> {
            double[] point = starts.clone();
            point[0] = value;
            return likelihood.report(point);
        };
        double sign = starts[0] < 0 ? -1 : 1;
        double[] at = {sign / 2, sign, 3 * sign};
        Map<String, Double> first = report.apply(at[0]);
        List<String> moved = first.keySet().stream()
                .filter(name ->
                        !Objects.equals(first.get(name), report.apply(at[1]).get(name)))
                .toList();
        if (moved.size() != 1) {
            return Optional.empty();
        }
        DoubleUnaryOperator log = value -> Math.log(report.apply(value).getOrDefault(moved.get(0), Double.NaN));
        double start = log.applyAsDouble(starts[0]);
        return Stream.of(false, true)
                .map(isExponential -> {
                    double[] linear = Arrays.stream(at)
                            .map(value -> isExponential ? Math.log(Math.abs(value)) : value)
                            .toArray();
                    double slope = (linear[1] - linear[0]) / (log.applyAsDouble(at[1]) - log.applyAsDouble(at[0]));
                    return new OwnDispersion(
                            0,
                            moved.get(0),
                            Double.isFinite(start) ? start : 0,
                            linear[0] - slope * log.applyAsDouble(at[0]),
                            slope,
                            isExponential ? sign : 0);
                })
                .filter(line -> Math.abs(line.value(log.applyAsDouble(at[2])) - at[2]) < 1e-9)
                .findFirst();
    }

    double value(double log) {
        return multiple != 0 ? multiple * Math.exp(intercept + slope * log) : intercept + slope * log;
    }

    double derivative(double log) {
        return multiple != 0 ? slope * value(log) : slope;
    }
}
