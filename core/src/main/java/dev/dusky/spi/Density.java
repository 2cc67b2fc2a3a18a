package dev.dusky.spi;

import java.util.random.RandomGenerator;

/** The density of each row's response, with the model's own parameters fixed. Safe for use by several threads. */
public interface Density {
    /**
     * Returns a row's weighted log-density, with every constant in it, and sets its derivatives in the predictor.
     * Outside the range of the link or the parameters it returns negative infinity.
     */
    double evaluate(int row, double predictor, Derivatives derivatives);

    /** Reports a row's non-zero derivatives in the model's own parameters. Required of a model that has any. */
    default void differentiate(int row, double predictor, ParameterDerivatives derivatives) {}

    /** The expected response, per trial where there are trials. */
    double mean(double predictor);

    /** Draws a response for a row: for example a value, a number of successes, or a category's position from 1. */
    double simulate(int row, double predictor, RandomGenerator random);
}
