package dev.dusky.numerics.results;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.numerics.optimise.Roots;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Parameter;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/**
 * Inverts the report of a family that does not do so itself, as none written for version 0.1 does. Each parameter must
 * move one reported number, and do so monotonically.
 */
final class ReportSearch {
    private ReportSearch() {}

    /** NaN if no value gives the reported number. */
    static double parameter(Likelihood likelihood, double[] parameters, int index, Map<String, Double> reported) {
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
                .orElseThrow(() -> new InputException(
                        Code.SETTING,
                        "The family does not report its parameter '"
                                + likelihood.parameters().get(index).name() + "'."));
        DoubleUnaryOperator number = value -> report.apply(value).getOrDefault(name, Double.NaN);
        double target = reported.getOrDefault(name, Double.NaN);
        if (likelihood.parameters().get(index).role() == Parameter.Role.SCALE) {
            return number.applyAsDouble(0) == target ? 0 : Math.exp(Roots.invert(number.compose(Math::exp), target, 0));
        }
        return DoubleStream.of(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY)
                .filter(limit -> number.applyAsDouble(limit) == target)
                .findFirst()
                .orElseGet(() -> Roots.invert(number, target, parameters[index]));
    }
}
