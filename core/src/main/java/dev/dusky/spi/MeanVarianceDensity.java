package dev.dusky.spi;

import java.util.OptionalDouble;

/** A density described by a mean and a variance function, which the quasi-likelihood methods need. */
public interface MeanVarianceDensity extends Density {
    /** The observed response, on the scale of {@link #mean}. */
    double response(int row);

    /** The derivative of {@link #mean}. */
    double meanSlope(double predictor);

    /** The second derivative of {@link #mean}. The default takes a central difference. */
    default double meanCurvature(double predictor) {
        return (meanSlope(predictor + 1e-5) - meanSlope(predictor - 1e-5)) / 2e-5;
    }

    /** The variance of {@link #response} about a mean, allowing for the row's weight and the dispersion. */
    double variance(int row, double mean);

    /**
     * The curvature averaged over responses: the weight of Fisher scoring. The default suits exponential families. A
     * family that does not know it gives NaN, and the methods that need it refuse.
     */
    default double expectedCurvature(int row, double predictor) {
        double slope = meanSlope(predictor);
        return slope * slope / variance(row, mean(predictor));
    }

    /**
     * A row's log-density when its mean is its response, from which deviances are measured. It is needed only if a
     * response can lie beyond the means that the link gives; if it is empty, Dusky searches among those.
     */
    default OptionalDouble saturated(int row) {
        return OptionalDouble.empty();
    }
}
