package org.example.plugin;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.design.Response;
import dev.dusky.spi.Density;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.MeanVarianceDensity;
import dev.dusky.spi.Model;
import dev.dusky.spi.Settings;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/** Waiting times: with the predictor t, the mean is exp(t) and the log-density is -t - y exp(-t). */
public final class ExponentialModel implements Model {
    @Override
    public String name() {
        return "exponential";
    }

    @Override
    public String description() {
        return "Waiting times with a constant hazard and no censoring.";
    }

    @Override
    public List<String> links() {
        return List.of("log");
    }

    @Override
    public DoubleUnaryOperator inverseLink(String link) {
        return Math::exp;
    }

    @Override
    public Likelihood bind(Response response, String link, Settings settings) {
        Column column = response.columns().get(0);
        if (response.wrapper().isPresent() || !column.isNumeric()) {
            throw new InputException(
                    "The exponential family needs one column of numbers, not " + response.label() + ".");
        }
        double[] times = column.numbers();
        for (int row = 0; row < times.length; row++) {
            if (times[row] <= 0) {
                throw response.invalid(column, row, "a waiting time must be positive");
            }
        }
        return new Times(times, response.weights());
    }

    /** With no parameters of its own, the likelihood can be its own density. */
    private record Times(double[] times, double[] weights) implements IndependentLikelihood, MeanVarianceDensity {
        @Override
        public Density given(double[] parameters) {
            return this;
        }

        @Override
        public double startingPredictor(int row) {
            return Math.log(times[row]);
        }

        @Override
        public double evaluate(int row, double predictor, Derivatives derivatives) {
            double ratio = weights[row] * times[row] * Math.exp(-predictor);
            derivatives.set(ratio - weights[row], ratio, -ratio);
            return -weights[row] * predictor - ratio;
        }

        @Override
        public double observed(int row) {
            return times[row];
        }

        @Override
        public double response(int row) {
            return times[row];
        }

        @Override
        public double mean(double predictor) {
            return Math.exp(predictor);
        }

        @Override
        public double meanSlope(double predictor) {
            return Math.exp(predictor);
        }

        @Override
        public double variance(int row, double mean) {
            return mean * mean / weights[row];
        }

        @Override
        public double simulate(int row, double predictor, RandomGenerator random) {
            return mean(predictor) * random.nextExponential();
        }
    }
}
