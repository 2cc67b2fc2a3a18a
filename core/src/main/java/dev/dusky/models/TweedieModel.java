package dev.dusky.models;

import dev.dusky.design.Response;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Model;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.Settings;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * Amounts that may be exactly zero, with the variance dispersion m^power: a Poisson number of gamma claims. The second
 * parameter is the signed root of a claim's shape, (2 - power) / (power - 1), so that the gamma limit is an ordinary
 * point.
 */
public final class TweedieModel implements Model {
    /** It is bounded, since on counts the likelihood is infinite at a power of 1. */
    private static final OwnParameter POWER = new OwnParameter(
                    "power",
                    "sqrt((2 - power) / (power - 1))",
                    Parameter.Role.SCALE,
                    root -> 1 + 1 / (1 + root * root),
                    power -> Math.sqrt((2 - power) / (power - 1)),
                    new Warning("gamma-limit", "The power is 2, and the fit is that of the gamma family."),
                    null)
            .stoppingAt(
                    1.01,
                    new Warning(
                            "poisson-limit",
                            "The power is at its bound of 1.01: the responses lie near multiples of the "
                                    + "dispersion, and the likelihood cannot be compared with others. Use a family "
                                    + "for counts."));

    @Override
    public String name() {
        return "tweedie";
    }

    @Override
    public String description() {
        return "Amounts that may be zero, with variance dispersion mean^power.";
    }

    @Override
    public List<String> links() {
        return List.of("log", "sqrt", "inverse", "identity");
    }

    @Override
    public DoubleUnaryOperator inverseLink(String link) {
        return PositiveLink.named(link)::meanInRange;
    }

    @Override
    public boolean tendsTo(Model simpler) {
        return simpler instanceof GammaModel;
    }

    @Override
    public Likelihood bind(Response response, String link, Settings settings) {
        double[] values = Responses.numbers(
                response,
                Responses.single(response, name()),
                value -> value >= 0,
                "a tweedie response must be a number, zero or more");
        Responses.requireVariation(response, values);
        return new Amounts(PositiveLink.named(link), values, response.weights());
    }

    private static final class Amounts extends AmountLikelihood {
        private final PositiveLink link;
        private final double[] values;

        Amounts(PositiveLink link, double[] values, double[] weights) {
            super(
                    link,
                    values,
                    weights,
                    List.of(OwnParameter.dispersion(), POWER),
                    Vectors.variance(values) / (2 * Math.pow(Vectors.mean(values), 1.5)),
                    1.5);
            this.link = link;
            this.values = values;
        }

        @Override
        Law law(Jet[] parameters) {
            return new Tweedie(link, values, parameters[0], parameters[1]);
        }
    }
}
