package dev.dusky.numerics.quadrature;

import dev.dusky.design.EffectsDistribution;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The effects' distribution as a finite mixture of normals: in each component, a block's effects are a scale times
 * their normal values, plus a shift. The t distribution's continuous scale is integrated by the trapezoid rule.
 */
public final class Mixing {

    /** A t's scales are laid out as far up as their log-density falls by this, which serves all but gross outliers. */
    public static final double DEPTH = 21;

    private final EffectsDistribution distribution;
    private final double unit;

    /** That of the parameter where the components were laid out. */
    private final double sign;
    /** The logarithm of the t's scale, times the root of the degrees of freedom. */
    private final double[] nodes;

    /** The nodes past the largest, whose probability it takes on. That counts only with very heavy tails. */
    private final double[] beyond;

    /** Each component's log-probability, scale and shift. */
    public record Components(double[] logWeights, double[] scales, double[] shifts) {}

    /**
     * Lays out the components for values of the parameter near a given one.
     *
     * @param unit the size of a large effect
     * @param dimension the most effects that will be observed together, which decides how sharp the scale's posterior
     *     is
     */
    public Mixing(EffectsDistribution distribution, double unit, double[] parameters, int dimension) {
        this(distribution, unit, parameters, dimension, DEPTH);
    }

    /** The same with a t's scales laid out to another {@linkplain #DEPTH depth}. */
    public Mixing(EffectsDistribution distribution, double unit, double[] parameters, int dimension, double depth) {
        this.distribution = distribution;
        this.unit = unit;
        sign = parameters.length > 0 && parameters[0] < 0 ? -1 : 1;
        double root = isT() ? root(parameters) : 0;
        double spacing = 0.9 / Math.sqrt(2 + 2 * Math.min(dimension, 40) * root * root);
        nodes = isT()
                ? IntStream.rangeClosed(-200, 400)
                        .mapToDouble(i -> i * spacing)
                        .filter(x -> logDensity(x, root) > -(x < 0 ? DEPTH : depth)
                                && root * x < 9 * Math.sqrt(depth / DEPTH))
                        .toArray()
                : new double[0];
        beyond = isT()
                ? IntStream.rangeClosed(1, 400)
                        .mapToDouble(i -> nodes[nodes.length - 1] + i * spacing)
                        .takeWhile(x -> logDensity(x, root) > -DEPTH)
                        .toArray()
                : new double[0];
    }

    /**
     * The parameter to be estimated, if there is one: one over the root of the degrees of freedom, or the separation.
     */
    public static List<Parameter> parameters(EffectsDistribution distribution) {
        // 0.35 is about 8 degrees of freedom.
        double start = distribution.kind() == EffectsDistribution.Kind.MIXTURE ? 1 : 0.35;
        return distribution.parameter().map(name -> Parameter.of(name, Parameter.Role.SCALE, start)).stream()
                .toList();
    }

    /** The components of a plain distribution, given the reported value of its parameter if it has one. */
    public static Components of(EffectsDistribution distribution, double reported) {
        double[] parameters = parameters(distribution).stream()
                .mapToDouble(parameter -> reported)
                .map(value -> distribution.kind() == EffectsDistribution.Kind.T ? 1 / Math.sqrt(value) : value)
                .toArray();
        return new Mixing(distribution, 1, parameters, 1).at(parameters);
    }

    /** The parameter as it is reported. */
    public static double report(EffectsDistribution distribution, double unit, double parameter) {
        if (distribution.kind() == EffectsDistribution.Kind.T) {
            return 1 / (parameter * parameter);
        }
        return unit * (distribution.value().orElseThrow() == 0.5 ? Math.abs(parameter) : parameter);
    }

    public Components at(double[] parameters) {
        if (distribution.kind() == EffectsDistribution.Kind.MIXTURE) {
            double p = distribution.value().orElseThrow();
            return new Components(new double[] {Math.log(p), Math.log1p(-p)}, new double[] {1, 1}, new double[] {
                -(1 - p) * unit * parameters[0], p * unit * parameters[0]
            });
        }
        if (!isT()) {
            return new Components(new double[1], new double[] {1}, new double[1]);
        }
        double root = root(parameters);
        double[] logs = Arrays.stream(nodes).map(x -> logDensity(x, root)).toArray();
        double last = logs[logs.length - 1];
        logs[logs.length - 1] += Math.log1p(Arrays.stream(beyond)
                .map(x -> Math.exp(logDensity(x, root) - last))
                .sum());
        double logTotal = Math.log(Arrays.stream(logs).map(Math::exp).sum());
        return new Components(
                Arrays.stream(logs).map(log -> log - logTotal).toArray(),
                Arrays.stream(nodes).map(x -> Math.exp(root * x)).toArray(),
                new double[nodes.length]);
    }

    /** The number of components. */
    public int size() {
        return distribution.kind() == EffectsDistribution.Kind.MIXTURE ? 2 : Math.max(1, nodes.length);
    }

    private boolean isT() {
        return distribution.kind() == EffectsDistribution.Kind.T;
    }

    /** A negative root only mirrors the nodes. Allowing a small one keeps each scale smooth through the normal. */
    private double root(double[] parameters) {
        if (parameters.length == 0) {
            return 1 / Math.sqrt(distribution.value().orElseThrow());
        }
        return Math.abs(parameters[0]) < 0.02 ? sign * parameters[0] : Math.abs(parameters[0]);
    }

    /** From the density of a chi-squared variable; it tends to -x^2 as the degrees of freedom grow. */
    private static double logDensity(double x, double root) {
        double y = -2 * root * x;
        return Math.abs(y) < 1e-4 ? -x * x * (1 + y / 3 + y * y / 12) : -(Math.expm1(y) - y) / (2 * root * root);
    }
}
