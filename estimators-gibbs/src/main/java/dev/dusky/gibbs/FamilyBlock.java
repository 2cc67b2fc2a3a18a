package dev.dusky.gibbs;

import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Parameter;
import java.util.Map;

/** One of the family's own parameters, such as the logarithm of the dispersion. It has a wide normal prior. */
record FamilyBlock(Likelihood likelihood, int index) implements PriorBlock {

    /** Wide enough for any plausible spread, and proper, so that the chains cannot drift off. */
    private static final double DEVIATION = 5;

    @Override
    public int size() {
        return 1;
    }

    @Override
    public double[] coordinatesNear(double[] parameters) {
        return parameters;
    }

    @Override
    public double[] parameters(double[] coordinates) {
        return coordinates;
    }

    @Override
    public double logDensity(double[] coordinates, double[] parameters) {
        return parameters[0] < parameter().lowerBound()
                ? Double.NEGATIVE_INFINITY
                : -Math.pow((parameters[0] - mean()) / DEVIATION, 2) / 2;
    }

    @Override
    public void describe(PriorStatement statement) {
        statement.state(
                parameter().name(),
                isSignless()
                        ? DeviationPrior.halfNormal(DEVIATION).distribution()
                        : Distribution.normal(mean(), DEVIATION)
                                .above(parameter().lowerBound()));
    }

    private Parameter parameter() {
        return likelihood.parameters().get(index);
    }

    private double mean() {
        return parameter().role() == Parameter.Role.SCALE ? 0 : parameter().start();
    }

    /** Whether the family reports only its size, as the negative binomial does of 1 / sqrt(theta). */
    private boolean isSignless() {
        return parameter().role() == Parameter.Role.SCALE
                && parameter().lowerBound() == Double.NEGATIVE_INFINITY
                && report(0.5).equals(report(-0.5))
                && !report(0.5).equals(report(1));
    }

    private Map<String, Double> report(double value) {
        double[] values =
                likelihood.parameters().stream().mapToDouble(Parameter::start).toArray();
        values[index] = value;
        return likelihood.report(values);
    }
}
