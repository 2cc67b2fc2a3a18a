package dev.dusky.internal.residual;

import dev.dusky.fit.ParameterKey;
import dev.dusky.spi.Parameter;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * One of the numbers that describe a residual covariance. The only variance of all the residuals has the key of the
 * dispersion.
 *
 * @param arm its place among the arms
 * @param subject the occasion of a variance, or none if all share it; the two of a pair; or the name of another number
 */
public record ResidualNumber(ParameterKey key, int arm, String subject, Sort sort) {
    /** What a number is, which decides how it is shown and the scale of its Wald interval. */
    public enum Sort {
        VARIANCE,
        /** The correlation of one pair of occasions. */
        PAIR,
        /** A structure's own number between -1 and 1. */
        CORRELATION,
        POSITIVE,
        REAL
    }

    /** Its name within its arm. */
    public String label() {
        return ((sort == Sort.VARIANCE ? "variance " : sort == Sort.PAIR ? "correlation " : "") + subject).strip();
    }

    public static List<ResidualNumber> of(ResidualShape shape, int arms) {
        List<ResidualShape.Reported> own = shape.numbers();
        boolean oneVariance = arms == 1
                && own.stream().filter(number -> number.sort() == Sort.VARIANCE).count() == 1;
        List<ResidualNumber> numbers = new ArrayList<>();
        int index = 0;
        for (int arm = 0; arm < arms; arm++) {
            for (ResidualShape.Reported number : own) {
                numbers.add(new ResidualNumber(
                        oneVariance && number.sort() == Sort.VARIANCE
                                ? ParameterKey.dispersion()
                                : ParameterKey.of(ParameterKey.Kind.RESIDUAL, index++),
                        arm,
                        number.subject(),
                        number.sort()));
            }
        }
        return List.copyOf(numbers);
    }

    /** A structure does not state the ranges of its own numbers, so they are found by moving its parameters far. */
    static List<ResidualShape.Reported> ofReport(
            List<Parameter> parameters, Function<double[], Map<String, Double>> report) {
        SplittableRandom random = new SplittableRandom(1);
        List<Map<String, Double>> probes = IntStream.rangeClosed(0, 30)
                .mapToObj(reach -> report.apply(parameters.stream()
                        .mapToDouble(parameter ->
                                Math.max(parameter.lowerBound(), parameter.start() + reach * random.nextGaussian()))
                        .toArray()))
                .toList();
        return probes.get(0).keySet().stream()
                .map(name -> {
                    DoubleSummaryStatistics range = probes.stream()
                            .mapToDouble(probe -> probe.getOrDefault(name, Double.NaN))
                            .filter(value -> !Double.isNaN(value))
                            .summaryStatistics();
                    boolean isCorrelation = Math.max(range.getMax(), -range.getMin()) < 1 + 1e-9;
                    return new ResidualShape.Reported(
                            name, isCorrelation ? Sort.CORRELATION : range.getMin() >= 0 ? Sort.POSITIVE : Sort.REAL);
                })
                .toList();
    }
}
