package dev.dusky.models;

import dev.dusky.design.Response;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Model;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/**
 * Positive responses with the variance dispersion m^3. The log-density is -(log(2 pi dispersion y^3) + (y / m - 1)^2 /
 * (dispersion y)) / 2.
 */
public final class InverseGaussianModel implements Model {

    @Override
    public String name() {
        return "inverse-gaussian";
    }

    @Override
    public String description() {
        return "Skewed positive responses, with variance dispersion mean^3.";
    }

    @Override
    public Map<String, String> aliases() {
        return Map.of("inverse.gaussian", "1/mu^2");
    }

    @Override
    public List<String> links() {
        return List.of("log", "inverse", "identity", "1/mu^2");
    }

    @Override
    public DoubleUnaryOperator inverseLink(String link) {
        return PositiveLink.named(link)::meanInRange;
    }

    @Override
    public Likelihood bind(Response response, String link, Settings settings) {
        double[] values = Responses.positive(response, name(), "an inverse Gaussian response");
        PositiveLink named = PositiveLink.named(link);
        double mean = Vectors.mean(values);
        // The mean deviance about a constant, halved for what the effects will explain.
        double start = Vectors.mean(Arrays.stream(values)
                        .map(y -> Math.pow(y / mean - 1, 2) / y)
                        .toArray())
                / 2;
        return new AmountLikelihood(named, values, response.weights(), List.of(OwnParameter.dispersion()), start) {
            @Override
            Law law(Jet[] parameters) {
                return new InverseGaussian(named, values, parameters[0]);
            }
        };
    }

    private record InverseGaussian(PositiveLink link, double[] values, Jet logDispersion) implements PositiveMeanLaw {
        @Override
        public Jet logDensity(int row, double predictor) {
            double logValue = Math.log(values[row]);
            Jet gap = link.logMeanJet(predictor).times(-1).plus(logValue).expm1();
            return gap.squared()
                    .over(logDispersion.exp().times(values[row]))
                    .plus(logDispersion)
                    .times(-0.5)
                    .plus(-1.5 * logValue - Special.LOG_ROOT_TWO_PI);
        }

        @Override
        public double variance(int row, double mean) {
            return Math.exp(logDispersion.value()) * mean * mean * mean;
        }

        /** One of the two responses whose deviance is a chi-squared draw (Michael, Schucany and Haas 1976). */
        @Override
        public double draw(int row, double predictor, RandomGenerator random) {
            double mean = mean(predictor).value();
            double half = Math.exp(logDispersion.value()) * mean * Math.pow(random.nextGaussian(), 2) / 2;
            double ratio = 1 + half + Math.sqrt(half * (half + 2));
            return random.nextDouble() * (1 + ratio) < 1 ? mean * ratio : mean / ratio;
        }
    }
}
