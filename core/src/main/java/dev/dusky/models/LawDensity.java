package dev.dusky.models;

import dev.dusky.spi.Derivatives;
import dev.dusky.spi.MeanVarianceDensity;
import dev.dusky.spi.ParameterDerivatives;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/** Reads the derivatives that the methods need off a {@link Law}, and weights them. */
final class LawDensity implements MeanVarianceDensity {
    private final LawLikelihood data;
    private final double[] parameters;

    /** One for each parameter, with the shifts taken in it. The first also serves all that needs no shift. */
    private final Law[] laws;

    LawDensity(LawLikelihood data, double[] parameters) {
        this.data = data;
        this.parameters = parameters;
        laws = new Law[Math.max(1, parameters.length)];
        Arrays.setAll(laws, this::shiftedIn);
    }

    private Law shiftedIn(int parameter) {
        Jet[] own = new Jet[parameters.length];
        Arrays.setAll(own, j -> j == parameter ? Jet.parameter(parameters[j]) : Jet.constant(parameters[j]));
        return data.law(own);
    }

    @Override
    public double evaluate(int row, double predictor, Derivatives derivatives) {
        Jet log = laws[0].logDensity(row, predictor).times(data.weight(row));
        if (!Double.isFinite(log.value() + log.first() + log.second() + log.third())) {
            derivatives.set(0, 0, 0);
            return Double.NEGATIVE_INFINITY;
        }
        derivatives.set(log.first(), -log.second(), -log.third());
        return log.value();
    }

    @Override
    public void differentiate(int row, double predictor, ParameterDerivatives derivatives) {
        for (int j = 0; j < parameters.length; j++) {
            Jet log = laws[j].logDensity(row, predictor).times(data.weight(row));
            derivatives.first(j, log.valueShift(), log.firstShift(), -log.secondShift());
        }
    }

    @Override
    public double expectedCurvature(int row, double predictor) {
        return data.weight(row) * laws[0].information(row, predictor);
    }

    @Override
    public double mean(double predictor) {
        return laws[0].mean(predictor).value();
    }

    @Override
    public double meanSlope(double predictor) {
        return laws[0].mean(predictor).first();
    }

    @Override
    public double meanCurvature(double predictor) {
        return laws[0].mean(predictor).second();
    }

    @Override
    public double response(int row) {
        return data.response(row);
    }

    @Override
    public double variance(int row, double mean) {
        return laws[0].variance(row, mean) / data.weight(row);
    }

    @Override
    public double simulate(int row, double predictor, RandomGenerator random) {
        return laws[0].draw(row, predictor, random);
    }
}
