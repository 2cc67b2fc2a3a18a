package dev.dusky.internal.residual;

import dev.dusky.spi.Kernel;
import dev.dusky.spi.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;

/**
 * One variance times a correlation by distance. The standard deviation is the last parameter.
 *
 * @param correlationOnly whether the variance is 1 and no parameter
 */
public record KernelShape(Kernel kernel, boolean correlationOnly, List<Parameter> parameters, List<Reported> own)
        implements ResidualShape {
    public static KernelShape of(Kernel kernel, boolean correlationOnly) {
        List<Parameter> parameters = new ArrayList<>(kernel.parameters());
        if (!correlationOnly) {
            parameters.add(Parameter.of("sd", Parameter.Role.SCALE, 1));
        }
        return new KernelShape(
                kernel,
                correlationOnly,
                List.copyOf(parameters),
                ResidualNumber.ofReport(kernel.parameters(), kernel::report));
    }

    @Override
    public Covariances at(double[] values) {
        double[] shape = shape(values);
        double deviation = correlationOnly ? 1 : values[shape.length];
        return new Covariances() {
            @Override
            public double between(double[] place, double[] other) {
                return between(place, other, new double[values.length]);
            }

            @Override
            public double between(double[] place, double[] other, double[] gradient) {
                double[] slopes = new double[shape.length];
                double correlation = kernel.correlation(shape, MathArrays.distance(place, other), slopes);
                for (int j = 0; j < gradient.length; j++) {
                    gradient[j] = deviation * (j < slopes.length ? deviation * slopes[j] : 2 * correlation);
                }
                return deviation * deviation * correlation;
            }
        };
    }

    @Override
    public boolean isMarkov() {
        return kernel.isMarkov();
    }

    /** The kernel's other starts, at a variance of 1. */
    public List<double[]> otherStarts() {
        return kernel.otherStarts().stream()
                .map(shape -> {
                    double[] start = start();
                    System.arraycopy(shape, 0, start, 0, shape.length);
                    return start;
                })
                .toList();
    }

    @Override
    public List<Reported> numbers() {
        return Stream.concat(
                        Stream.of(new Reported("", ResidualNumber.Sort.VARIANCE))
                                .filter(any -> !correlationOnly),
                        own.stream())
                .toList();
    }

    @Override
    public double[] values(double[] values) {
        Map<String, Double> reported = kernel.report(shape(values));
        return DoubleStream.concat(
                        correlationOnly
                                ? DoubleStream.empty()
                                : DoubleStream.of(Math.pow(values[values.length - 1], 2)),
                        own.stream().mapToDouble(number -> reported.getOrDefault(number.subject(), Double.NaN)))
                .toArray();
    }

    private double[] shape(double[] values) {
        return Arrays.copyOf(values, values.length - (correlationOnly ? 0 : 1));
    }
}
