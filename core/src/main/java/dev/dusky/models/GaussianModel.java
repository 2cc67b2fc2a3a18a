package dev.dusky.models;

import dev.dusky.data.Column;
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
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/** Normal responses: a row's variance is the dispersion divided by its weight. */
public final class GaussianModel implements Model {
    @Override
    public String name() {
        return "gaussian";
    }

    @Override
    public String description() {
        return "Continuous responses with normal errors.";
    }

    @Override
    public Set<Trait> traits() {
        return Set.of(Trait.RESIDUAL_VARIANCE, Trait.CONTINUOUS);
    }

    @Override
    public List<String> links() {
        return List.of("identity", "log", "sqrt", "inverse");
    }

    @Override
    public DoubleUnaryOperator inverseLink(String link) {
        return link.equals("identity") ? DoubleUnaryOperator.identity() : PositiveLink.named(link)::meanInRange;
    }

    @Override
    public Likelihood bind(Response response, String link, Settings settings) {
        Column column = Responses.single(response, name());
        boolean isBinary = !column.isNumeric() && column.levels().size() == 2;
        double[] values = Responses.numbers(
                response,
                column,
                value -> true,
                "the gaussian family needs numbers"
                        + (isBinary ? "; for two categories choose the binomial family" : ""));
        Responses.requireVariation(response, values);
        return link.equals("identity")
                ? new Normal(values, response.weights(), Vectors.variance(values))
                : CurvedNormal.of(response, values, link);
    }

    private record Normal(double[] values, double[] weights, double totalVariance) implements IndependentLikelihood {
        @Override
        public List<Parameter> parameters() {
            return List.of(Parameter.of(
                    "log dispersion", Parameter.Role.DISPERSION, Math.log(totalVariance * Vectors.mean(weights))));
        }

        @Override
        public double observed(int row) {
            return values[row];
        }

        @Override
        public double startingPredictor(int row) {
            return values[row];
        }

        @Override
        public double predictorScale() {
            return Math.sqrt(totalVariance);
        }

        @Override
        public boolean isLinearNormal() {
            return true;
        }

        @Override
        public Density given(double[] parameters) {
            return new Rows(values, weights, Math.exp(parameters[0]));
        }
    }

    private record Rows(double[] values, double[] weights, double dispersion) implements MeanVarianceDensity {
        @Override
        public double evaluate(int row, double predictor, Derivatives derivatives) {
            double precision = weights[row] / dispersion;
            double residual = values[row] - predictor;
            derivatives.set(precision * residual, precision, 0);
            return 0.5 * (Math.log(precision) - precision * residual * residual) - Special.LOG_ROOT_TWO_PI;
        }

        @Override
        public void differentiate(int row, double predictor, ParameterDerivatives derivatives) {
            double precision = weights[row] / dispersion;
            double residual = values[row] - predictor;
            derivatives.first(0, 0.5 * (precision * residual * residual - 1), -precision * residual, -precision);
        }

        @Override
        public double mean(double predictor) {
            return predictor;
        }

        @Override
        public double meanSlope(double predictor) {
            return 1;
        }

        @Override
        public double response(int row) {
            return values[row];
        }

        @Override
        public double variance(int row, double mean) {
            return dispersion / weights[row];
        }

        @Override
        public double simulate(int row, double predictor, RandomGenerator random) {
            return random.nextGaussian(predictor, Math.sqrt(variance(row, predictor)));
        }
    }
}
