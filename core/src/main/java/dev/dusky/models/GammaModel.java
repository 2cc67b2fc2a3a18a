package dev.dusky.models;

import dev.dusky.design.Response;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.spi.Density;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.MeanVarianceDensity;
import dev.dusky.spi.Model;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.ParameterDerivatives;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/** Positive responses whose variance is the dispersion, 1 / shape, times the squared mean. */
public final class GammaModel implements Model {
    @Override
    public String name() {
        return "gamma";
    }

    @Override
    public String description() {
        return "Positive responses with a constant coefficient of variation.";
    }

    @Override
    public Map<String, String> aliases() {
        return Map.of("Gamma", "inverse");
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
        double[] values = Responses.positive(response, name(), "a gamma response");
        return new Amounts(
                PositiveLink.named(link),
                values,
                Arrays.stream(values).map(Math::log).toArray(),
                response.weights());
    }

    private record Amounts(PositiveLink link, double[] values, double[] logValues, double[] weights)
            implements IndependentLikelihood {
        @Override
        public List<Parameter> parameters() {
            // The mean deviance about a constant, halved for what the effects will explain.
            return List.of(Parameter.of(
                    "log dispersion",
                    Parameter.Role.DISPERSION,
                    Math.log(Math.max(1e-12, Math.min(2, Math.log(Vectors.mean(values)) - Vectors.mean(logValues))))));
        }

        @Override
        public double observed(int row) {
            return values[row];
        }

        @Override
        public double startingPredictor(int row) {
            return link.apply(values[row]);
        }

        @Override
        public double predictorScale() {
            return link.predictorScale(Vectors.mean(values));
        }

        @Override
        public Density given(double[] parameters) {
            double shape = Math.exp(-parameters[0]);
            return new Rows(
                    this,
                    shape,
                    Math.log(shape) + Special.saturatedPoisson(shape),
                    // The difference loses its digits at a large shape, where its series is exact to rounding.
                    shape > 1e4
                            ? (0.5 + 1 / (12 * shape)) / shape
                            : Math.log(shape) - Polygamma.at(shape).digamma());
        }
    }

    /** The constant is shape log(shape) - shape - logGamma(shape). */
    private record Rows(Amounts data, double shape, double constant, double constantSlope)
            implements MeanVarianceDensity {
        @Override
        public double evaluate(int row, double predictor, Derivatives derivatives) {
            double logRatio = data.logValues[row] - data.link.logMean(predictor);
            if (Double.isNaN(logRatio)) {
                return Double.NEGATIVE_INFINITY;
            }
            double excess = Math.expm1(logRatio);
            double precision = data.weights[row] * shape;
            data.link.chain(
                    predictor, precision * excess, precision * (1 + excess), -precision * (1 + excess), derivatives);
            return data.weights[row] * (constant - data.logValues[row]) + precision * (logRatio - excess);
        }

        @Override
        public void differentiate(int row, double predictor, ParameterDerivatives derivatives) {
            Derivatives inPredictor = new Derivatives();
            double value = evaluate(row, predictor, inPredictor);
            derivatives.first(
                    0,
                    data.weights[row] * (constant - data.logValues[row] - shape * constantSlope) - value,
                    -inPredictor.score(),
                    -inPredictor.curvature());
        }

        @Override
        public double mean(double predictor) {
            return data.link.mean(predictor);
        }

        @Override
        public double meanSlope(double predictor) {
            return data.link.meanSlope(predictor);
        }

        @Override
        public double response(int row) {
            return data.values[row];
        }

        @Override
        public double variance(int row, double mean) {
            return mean * mean / (shape * data.weights[row]);
        }

        @Override
        public double simulate(int row, double predictor, RandomGenerator random) {
            return Sampling.gamma(shape, random) * mean(predictor) / shape;
        }
    }
}
