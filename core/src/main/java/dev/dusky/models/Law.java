package dev.dusky.models;

import java.util.random.RandomGenerator;

/** The distribution of one observation of each row, at fixed values of the family's own parameters. */
interface Law {
    /** The log-density of the row's response, without its weight. Anything but a finite number means impossible. */
    Jet logDensity(int row, double predictor);

    /** The expected response, per trial where there are trials. */
    Jet mean(double predictor);

    /** The variance of an observation that has this {@link #mean}. */
    double variance(int row, double mean);

    double draw(int row, double predictor, RandomGenerator random);

    /** The expected curvature in the predictor; NaN if it is not known. The default suits exponential families. */
    default double information(int row, double predictor) {
        Jet mean = mean(predictor);
        return mean.first() == 0 ? 0 : mean.first() * mean.first() / variance(row, mean.value());
    }
}
