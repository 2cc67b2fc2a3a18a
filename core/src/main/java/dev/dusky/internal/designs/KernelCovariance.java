package dev.dusky.internal.designs;

import dev.dusky.design.Feature;
import dev.dusky.design.RandomTerm;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.spi.Kernel;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.TermCovariance;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The covariance of a term of width one whose levels are correlated by their distance within a group. Its parameters
 * are
 * a scale and then the kernel's, which are called its shape.
 */
public record KernelCovariance(Kernel kernel, Places places, List<Warning> warnings) implements TermCovariance {
    /** In places for each group. */
    private static final int LONG_SERIES = 200;

    public static final Feature FEATURE = new Feature("effects that are correlated by their distance in time or space");

    /** Empty for any other kind of term. */
    public static Optional<KernelCovariance> of(RandomTerm term) {
        return term.covariance() instanceof KernelCovariance covariance ? Optional.of(covariance) : Optional.empty();
    }

    /** The kernel's parameters among the term's. */
    public static double[] shape(double[] parameters) {
        return Arrays.copyOfRange(parameters, 1, parameters.length);
    }

    /** Whether the precision among the levels is tridiagonal. */
    public boolean isChain() {
        return kernel.isMarkov() && places.extent().dimensions() == 1;
    }

    public double[] startingShape() {
        return kernel.parameters().stream().mapToDouble(Parameter::start).toArray();
    }

    /** The starting shape, and then those that span the plausible ones. */
    public List<double[]> shapes() {
        return Stream.concat(Stream.of(startingShape()), kernel.otherStarts().stream())
                .toList();
    }

    public double correlation(double[] shape, double distance) {
        return kernel.correlation(shape, distance, new double[shape.length]);
    }

    /** The correlations at distances from the nearest to the farthest, by which two shapes can be compared. */
    public double[] outline(double[] shape) {
        Kernel.Extent extent = places.extent();
        double steps = Math.max(2, extent.farthest() / extent.nearest());
        return IntStream.range(0, 16)
                .mapToDouble(k -> Math.rint(Math.pow(steps, k / 15.0)))
                .map(multiple -> correlation(shape, multiple * extent.nearest()))
                .toArray();
    }

    @Override
    public List<Parameter> parameters() {
        return Stream.concat(Stream.of(Parameter.of("scale", Parameter.Role.SCALE, 1)), kernel.parameters().stream())
                .toList();
    }

    @Override
    public double[][] factor(double[] parameters) {
        double[] shape = shape(parameters);
        return new double[][] {{parameters[0] * deviation(shape, new double[shape.length])}};
    }

    @Override
    public double[][] factorDerivative(double[] parameters, int parameter) {
        double[] gradient = new double[parameters.length - 1];
        double deviation = deviation(shape(parameters), gradient);
        return new double[][] {{parameter == 0 ? deviation : parameters[0] * gradient[parameter - 1]}};
    }

    /**
     * The standard deviation at a scale of 1, with its gradient. A long series tells far more of its innovations than
     * of
     * its variance, which would lie with the range on a narrow, curved ridge. Its scale is therefore that of the
     * innovations, until the range is far beyond the series.
     */
    private double deviation(double[] shape, double[] gradient) {
        if (!isChain() || places.levelCount() < LONG_SERIES * places.groups().size()) {
            return 1;
        }
        Kernel.Extent extent = places.extent();
        double floor = 1e-3 * extent.nearest() / extent.farthest();
        double link = kernel.correlation(shape, extent.nearest(), gradient);
        double share = 1 - link * link + floor;
        double deviation = Math.sqrt((1 - Math.pow(correlation(startingShape(), extent.nearest()), 2) + floor) / share);
        Vectors.scale(gradient, deviation * link / share);
        return deviation;
    }

    @Override
    public Map<String, Double> report(double[] parameters, double multiple) {
        return kernel.report(shape(parameters));
    }

    @Override
    public Set<Feature> features() {
        return Set.of(FEATURE);
    }
}
