package dev.dusky.models;

import dev.dusky.design.Response;
import dev.dusky.spi.Density;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.MeanVarianceDensity;
import dev.dusky.spi.Model;
import dev.dusky.spi.Settings;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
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
    public Set<Trait> traits() {
        return Set.of(Trait.POISSON_VARIANCE, Trait.COUNTS);
    }

    @Override
    public List<String> links() {
        return List.of("log", "sqrt", "identity");
    }

    @Override
    public DoubleUnaryOperator inverseLink(String link) {
        return PositiveLink.named(link)::meanInRange;
    }

    @Override
    public Likelihood bind(Response response, String link, Settings settings) {
        return new Rows(Counts.of(response, name(), link));
    }

    private record Rows(Counts data) implements IndependentLikelihood, MeanVarianceDensity {
        @Override
        public double observed(int row) {
            return data.values()[row];
        }

        @Override
        public double startingPredictor(int row) {
            return data.startingPredictor(row);
        }

        @Override
        public double predictorScale() {
            return data.predictorScale();
        }

        @Override
        public Density given(double[] parameters) {
            return this;
        }

        @Override
        public double evaluate(int row, double predictor, Derivatives derivatives) {
            double logMean = data.link().logMean(predictor);
            if (Double.isNaN(logMean)) {
                return Double.NEGATIVE_INFINITY;
            }
            double mean = Math.exp(logMean);
            double weight = data.weights()[row];
            double residual = data.values()[row] - mean;
            data.link().chain(predictor, weight * residual, weight * mean, weight * mean, derivatives);
            // Measured from the saturated value, so that counts in the millions keep their precision.
            return weight * (data.values()[row] * (logMean - data.logValues()[row]) + residual + data.saturated()[row]);
        }

        @Override
        public double expectedCurvature(int row, double predictor) {
            return data.poissonCurvature(row, predictor);
        }

        @Override
        public double mean(double predictor) {
            return data.link().mean(predictor);
        }

        @Override
        public double meanSlope(double predictor) {
            return data.link().meanSlope(predictor);
        }

        @Override
        public double response(int row) {
            return data.values()[row];
        }

        @Override
        public double variance(int row, double mean) {
            return mean / data.weights()[row];
        }

        @Override
        public double simulate(int row, double predictor, RandomGenerator random) {
            return Sampling.poisson(mean(predictor), random);
        }
    }
}
