package dev.dusky.models;

import dev.dusky.design.Response;
import dev.dusky.internal.Vectors;
import dev.dusky.spi.Density;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.MeanVarianceDensity;
import dev.dusky.spi.Model;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/** Counts whose variance is their mean. A weight multiplies a row's log-likelihood. */
public final class PoissonModel implements Model {
    @Override
    public String name() {
        return "poisson";
    }

    @Override
    public String description() {
        return "Counts whose variance equals their mean.";
    }

    @Override
    public List<String> links() {
        return List.of("log", "sqrt", "identity");
    }

    @Override
    public Likelihood bind(Response response, String link, Settings settings) {
        double[] counts = Responses.someCounts(response, name());
        return new Counts(
                PositiveLink.named(link),
                counts,
                response.weights(),
                Arrays.stream(counts)
                        .map(count -> count == 0 ? 0 : Math.log(count))
                        .toArray(),
                Arrays.stream(counts).map(Special::saturatedPoisson).toArray());
    }

    private record Counts(PositiveLink link, double[] counts, double[] weights, double[] logCounts, double[] saturated)
            implements IndependentLikelihood, MeanVarianceDensity {
        @Override
        public double startingPredictor(int row) {
            return link.apply(counts[row] + 0.5);
        }

        @Override
        public double predictorScale() {
            return link.predictorScale(Vectors.mean(counts));
        }

        @Override
        public Density given(double[] parameters) {
            return this;
        }

        @Override
        public double evaluate(int row, double predictor, Derivatives derivatives) {
            double logMean = link.logMean(predictor);
            if (Double.isNaN(logMean)) {
                return Double.NEGATIVE_INFINITY;
            }
            double mean = Math.exp(logMean);
            double weight = weights[row];
            double residual = counts[row] - mean;
            link.chain(predictor, weight * residual, weight * mean, weight * mean, derivatives);
            // Measured from the saturated value, so that counts in the millions keep their precision.
            return weight * (counts[row] * (logMean - logCounts[row]) + residual + saturated[row]);
        }

        @Override
        public double expectedCurvature(int row, double predictor) {
            double slope = link.logMeanSlope(predictor);
            return weights[row] * mean(predictor) * slope * slope;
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
            return counts[row];
        }

        @Override
        public double variance(int row, double mean) {
            return mean / weights[row];
        }

        @Override
        public double simulate(int row, double predictor, RandomGenerator random) {
            return Sampling.poisson(mean(predictor), random);
        }
    }
}
