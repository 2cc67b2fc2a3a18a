package dev.dusky.models;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Response;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.spi.Density;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.MeanVarianceDensity;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.ParameterDerivatives;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.random.RandomGenerator;

/**
 * Normal responses about a positive mean that is not the predictor itself. A row's log-density is (log p - p r^2) / 2 -
 * log(2 pi) / 2, with the precision p = weight / dispersion and the residual r = y - mean. A response may have any
 * sign.
 *
 * @param typical the average of the responses' positive parts
 */
record CurvedNormal(PositiveLink link, double[] values, double[] weights, double typical)
        implements IndependentLikelihood {
    static CurvedNormal of(Response response, double[] values, String link) {
        double typical = Arrays.stream(values).map(value -> Math.max(0, value)).sum() / values.length;
        if (typical == 0) {
            throw new InputException(
                    Code.DATA,
                    "The " + link + " link gives positive means, and the response '" + response.label()
                            + "' has no positive value. Change its sign, or choose the identity link.");
        }
        return new CurvedNormal(PositiveLink.named(link), values, response.weights(), typical);
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.of(
                "log dispersion",
                Parameter.Role.DISPERSION,
                Math.log(Vectors.variance(values) * Vectors.mean(weights))));
    }

    @Override
    public boolean weightsAreFrequencies() {
        return false;
    }

    @Override
    public List<String> notes() {
        return List.of("The residual variance is on the response's scale, and the effects are on that of the "
                + link.name().toLowerCase(Locale.ROOT) + " link.");
    }

    @Override
    public double observed(int row) {
        return values[row];
    }

    /** Half way to the typical response, so that one near or below zero has a moderate predictor. */
    @Override
    public double startingPredictor(int row) {
        return link.apply((Math.max(0, values[row]) + typical) / 2);
    }

    @Override
    public double predictorScale() {
        return link.predictorScale(typical);
    }

    @Override
    public Density given(double[] parameters) {
        return new Rows(link, values, weights, Math.exp(parameters[0]));
    }

    private record Rows(PositiveLink link, double[] values, double[] weights, double dispersion)
            implements MeanVarianceDensity {
        @Override
        public double evaluate(int row, double predictor, Derivatives derivatives) {
            double mean = link.meanInRange(predictor);
            if (!Double.isFinite(mean)) {
                return Double.NEGATIVE_INFINITY;
            }
            double precision = weights[row] / dispersion;
            double residual = values[row] - mean;
            // In the logarithm of the mean, the score is p m (y - m), and each derivative doubles its term in m^2.
            link.chain(
                    predictor,
                    precision * mean * residual,
                    precision * mean * (mean - residual),
                    precision * mean * (3 * mean - residual),
                    derivatives);
            return peak(row) - 0.5 * precision * residual * residual;
        }

        @Override
        public void differentiate(int row, double predictor, ParameterDerivatives derivatives) {
            Derivatives inPredictor = new Derivatives();
            double value = evaluate(row, predictor, inPredictor);
            derivatives.first(0, peak(row) - value - 0.5, -inPredictor.score(), -inPredictor.curvature());
        }

        @Override
        public OptionalDouble saturated(int row) {
            return OptionalDouble.of(peak(row));
        }

        @Override
        public double mean(double predictor) {
            return link.mean(predictor);
        }

        @Override
        public double meanSlope(double predictor) {
            return link.meanSlope(predictor);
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
            return mean(predictor) + Math.sqrt(dispersion / weights[row]) * random.nextGaussian();
        }

        private double peak(int row) {
            return 0.5 * Math.log(weights[row] / dispersion) - Special.LOG_ROOT_TWO_PI;
        }
    }
}
