package dev.dusky.models;

import dev.dusky.design.Response;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Model;
import dev.dusky.spi.Settings;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/**
 * Positive responses by their mean m and standard deviation sd, both on the response's own scale, as in glmmTMB. The
 * logarithm is normal with the variance v = log(1 + sd^2 / m^2) and the mean log m - v / 2.
 */
public final class LogNormalModel implements Model {

    @Override
    public String name() {
        return "log-normal";
    }

    @Override
    public String description() {
        return "Skewed positive responses with a constant standard deviation.";
    }

    @Override
    public Map<String, String> aliases() {
        return Map.of("lognormal", "log");
    }

    @Override
    public List<String> links() {
        return List.of("log", "inverse", "identity");
    }

    @Override
    public DoubleUnaryOperator inverseLink(String link) {
        return PositiveLink.named(link)::meanInRange;
    }

    @Override
    public Likelihood bind(Response response, String link, Settings settings) {
        double[] values = Responses.positive(response, name(), "a log-normal response");
        PositiveLink named = PositiveLink.named(link);
        return new AmountLikelihood(
                named,
                values,
                response.weights(),
                List.of(OwnParameter.positive("sd")),
                Math.sqrt(Vectors.variance(values) / 2)) {
            @Override
            Law law(Jet[] parameters) {
                return new LogNormal(named, values, parameters[0]);
            }
        };
    }

    private record LogNormal(PositiveLink link, double[] values, Jet logDeviation) implements PositiveMeanLaw {
        @Override
        public Jet logDensity(int row, double predictor) {
            double logValue = Math.log(values[row]);
            Jet logMean = link.logMeanJet(predictor);
            Jet variance = varianceOfLog(logMean);
            Jet residual = logMean.plus(-logValue).minus(variance.times(0.5));
            return residual.squared()
                    .over(variance)
                    .plus(variance.log())
                    .times(-0.5)
                    .plus(-logValue - Special.LOG_ROOT_TWO_PI);
        }

        @Override
        public double variance(int row, double mean) {
            return Math.exp(2 * logDeviation.value());
        }

        /** That of a normal variable whose mean and variance both move with the predictor. */
        @Override
        public double information(int row, double predictor) {
            Jet logMean = link.logMeanJet(predictor);
            Jet variance = varianceOfLog(logMean);
            return Math.pow(logMean.first() - variance.first() / 2, 2) / variance.value()
                    + Math.pow(variance.log().first(), 2) / 2;
        }

        @Override
        public double draw(int row, double predictor, RandomGenerator random) {
            Jet logMean = link.logMeanJet(predictor);
            double variance = varianceOfLog(logMean).value();
            return Math.exp(logMean.value() - variance / 2 + Math.sqrt(variance) * random.nextGaussian());
        }

        private Jet varianceOfLog(Jet logMean) {
            return logDeviation.minus(logMean).times(2).exp().log1p();
        }
    }
}
