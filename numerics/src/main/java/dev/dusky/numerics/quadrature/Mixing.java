package dev.dusky.numerics.quadrature;

import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.ParameterKey;
import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The effects' distribution as a finite mixture of normals: in each component, a block's effects are a scale times
 * their normal values, plus a shift. The t distribution's continuous scale is integrated by the trapezoid rule.
 */
public final class Mixing {
    /** That of the one parameter that a distribution may have. */
    public static final ParameterKey KEY = ParameterKey.of(ParameterKey.Kind.EFFECTS, 0);

    private final EffectsDistribution distribution;
    private final double unit;
    /** The logarithm of the t's scale, times the root of the degrees of freedom. */
    private final double[] nodes;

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
        this.distribution = distribution;
        this.unit = unit;
        double root = isT() ? root(parameters) : 0;
        double spacing = 0.9 / Math.sqrt(2 + 2 * Math.min(dimension, 40) * root * root);
        nodes = isT()
                ? IntStream.rangeClosed(-200, 400)
                        .mapToDouble(i -> i * spacing)
                        .filter(x -> logDensity(x, root) > -21 && root * x < 9)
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

    /** The components of a distribution whose parameter, if it has one, is among some reported values. */
    public static Components of(EffectsDistribution distribution, ParameterValues reported) {
        double[] parameters = parameters(distribution).stream()
                .mapToDouble(parameter -> reported.find(KEY).orElse(Double.NaN))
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
        double logTotal = Math.log(
                Arrays.stream(nodes).map(x -> Math.exp(logDensity(x, root))).sum());
        return new Components(
                Arrays.stream(nodes).map(x -> logDensity(x, root) - logTotal).toArray(),
                Arrays.stream(nodes).map(x -> Math.exp(root * x)).toArray(),
                new double[nodes.length]);
    }

    private boolean isT() {
        return distribution.kind() == EffectsDistribution.Kind.T;
    }

    private double root(double[] parameters) {
        return parameters.length == 0 ? 1 / Math.sqrt(distribution.value().orElseThrow()) : Math.abs(parameters[0]);
    }

    /** From the density of a chi-squared variable; it tends to -x^2 as the degrees of freedom grow. */
    private static double logDensity(double x, double root) {
        double y = -2 * root * x;
        return Math.abs(y) < 1e-4 ? -x * x * (1 + y / 3 + y * y / 12) : -(Math.expm1(y) - y) / (2 * root * root);
    }
}
