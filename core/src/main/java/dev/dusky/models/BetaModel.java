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
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.special.Gamma;

/** Responses strictly between 0 and 1, with mean m and variance m (1 - m) / (1 + precision). */
public final class BetaModel implements Model {
    @Override
    public String name() {
        return "beta";
    }

    @Override
    public String description() {
        return "Continuous proportions, strictly between 0 and 1.";
    }

    @Override
    public Map<String, String> aliases() {
        return Map.of("beta_family", "logit");
    }

    @Override
    public List<String> links() {
        return List.of("logit", "probit", "cloglog");
    }

    @Override
    public DoubleUnaryOperator inverseLink(String link) {
        return ProbabilityLink.named(link)::probability;
    }

    @Override
    public Likelihood bind(Response response, String link, Settings settings) {
        Responses.refuseZeros(response, name(), value -> value > 0 && value < 1);
        double[] values = Responses.numbers(
                response,
                Responses.single(response, name()),
                value -> value > 0 && value < 1,
                "a beta response must lie strictly between 0 and 1");
        Responses.requireVariation(response, values);
        return new Proportions(
                ProbabilityLink.named(link),
                values,
                Arrays.stream(values).map(Math::log).toArray(),
                Arrays.stream(values).map(value -> Math.log1p(-value)).toArray(),
                response.weights());
    }

    private record Proportions(
            ProbabilityLink link, double[] values, double[] logs, double[] logComplements, double[] weights)
            implements IndependentLikelihood {
        @Override
        public List<Parameter> parameters() {
            double mean = Vectors.mean(values);
            return List.of(Parameter.of(
                    "log precision",
                    Parameter.Role.SHAPE,
                    Math.log(1.5 * mean * (1 - mean) / Vectors.variance(values))));
        }

        @Override
        public double observed(int row) {
            return values[row];
        }

        @Override
        public double startingPredictor(int row) {
            return link.apply(0.001 + 0.998 * values[row]);
        }

        @Override
        public Map<String, Double> report(double[] parameters) {
            return Map.of("precision", Math.exp(parameters[0]));
        }

        @Override
        public OptionalDouble fromReport(int parameter, Map<String, Double> reported) {
            double precision = reported.getOrDefault("precision", Double.NaN);
            return OptionalDouble.of(precision > 0 ? Math.log(precision) : Double.NaN);
        }

        @Override
        public Density given(double[] parameters) {
            double precision = Math.exp(parameters[0]);
            return new Rows(
                    this,
                    precision,
                    Gamma.logGamma(precision),
                    Polygamma.at(precision).digamma());
        }
    }

    /** The two shapes a and b at one predictor, and the first three derivatives of a in the predictor. */
    private record Shapes(double a, double b, Polygamma atA, Polygamma atB, double slope, double bend, double twist) {}

    private record Rows(Proportions data, double precision, double logGamma, double digamma)
            implements MeanVarianceDensity {
        @Override
        public double evaluate(int row, double predictor, Derivatives derivatives) {
            Shapes s = shapes(predictor);
            if (!(s.a > 0 && s.b > 0)) {
                return Double.NEGATIVE_INFINITY;
            }
            double weight = data.weights[row];
            double first = weight * residual(row, s);
            double second = weight * (s.atA.trigamma() + s.atB.trigamma());
            double third = weight * (s.atA.tetragamma() - s.atB.tetragamma());
            derivatives.set(
                    first * s.slope,
                    second * s.slope * s.slope - first * s.bend,
                    third * s.slope * s.slope * s.slope + 3 * second * s.slope * s.bend - first * s.twist);
            return weight
                    * (logGamma
                            - Gamma.logGamma(s.a)
                            - Gamma.logGamma(s.b)
                            + (s.a - 1) * data.logs[row]
                            + (s.b - 1) * data.logComplements[row]);
        }

        @Override
        public void differentiate(int row, double predictor, ParameterDerivatives derivatives) {
            Shapes s = shapes(predictor);
            double weight = data.weights[row];
            // The shapes and their derivatives in the predictor are all proportional to the precision.
            double first = residual(row, s) - s.a * s.atA.trigamma() + s.b * s.atB.trigamma();
            double second =
                    2 * (s.atA.trigamma() + s.atB.trigamma()) + s.a * s.atA.tetragamma() + s.b * s.atB.tetragamma();
            derivatives.first(
                    0,
                    weight
                            * (precision * digamma
                                    + s.a * (data.logs[row] - s.atA.digamma())
                                    + s.b * (data.logComplements[row] - s.atB.digamma())),
                    weight * first * s.slope,
                    weight * (second * s.slope * s.slope - first * s.bend));
        }

        @Override
        public double expectedCurvature(int row, double predictor) {
            Shapes s = shapes(predictor);
            return data.weights[row] * (s.atA.trigamma() + s.atB.trigamma()) * s.slope * s.slope;
        }

        @Override
        public double mean(double predictor) {
            return data.link.inverse(predictor);
        }

        @Override
        public double meanSlope(double predictor) {
            return data.link.slope(predictor);
        }

        @Override
        public double response(int row) {
            return data.values[row];
        }

        @Override
        public double variance(int row, double mean) {
            return mean * (1 - mean) / ((1 + precision) * data.weights[row]);
        }

        @Override
        public double simulate(int row, double predictor, RandomGenerator random) {
            Shapes s = shapes(predictor);
            double first = Sampling.gamma(s.a, random);
            // Rounding must not carry a draw onto the edge, where it could not be refitted.
            return Math.max(
                    Double.MIN_NORMAL, Math.min(Math.nextDown(1.0), first / (first + Sampling.gamma(s.b, random))));
        }

        private double residual(int row, Shapes s) {
            return data.logs[row] - data.logComplements[row] - s.atA.digamma() + s.atB.digamma();
        }

        private Shapes shapes(double predictor) {
            Derivatives log = new Derivatives();
            double b = precision * Math.exp(data.link.logFailure(predictor, log));
            double a = precision * Math.exp(data.link.logSuccess(predictor, log));
            double score = log.score();
            return new Shapes(
                    a,
                    b,
                    Polygamma.at(a),
                    Polygamma.at(b),
                    a * score,
                    a * (score * score - log.curvature()),
                    a * (score * score * score - 3 * score * log.curvature() - log.curvatureSlope()));
        }
    }
}
