package dev.dusky.inference;

import java.util.function.DoubleSupplier;

/** The ends of a Wald interval. */
record Limits(double lower, double upper) {
    static final Limits NONE = new Limits(Double.NaN, Double.NaN);

    /** Gives an estimate's limits from its standard error and a quantile. */
    interface Rule {
        Limits of(double estimate, double error, double quantile);
    }

    static Limits symmetric(double estimate, double error, double quantile) {
        return new Limits(estimate - quantile * error, estimate + quantile * error);
    }

    /**
     * For a mean m = h(x): h(x -+ q se(m) / h'(x)), cut where the link's range ends. A mean within rounding of an edge,
     * such as a probability of 1 - 1e-17, no longer tells x, and the linear predictor stands in.
     */
    static Rule throughLink(LinkScale link, double predictor, DoubleSupplier predictorError) {
        return (mean, error, quantile) -> {
            double centre = link.link(mean);
            double slope = Math.abs(link.slope(centre));
            return slope * Math.max(1, Math.abs(centre)) > 1e-6 * Math.abs(mean)
                    ? mapped(link, mean, centre, quantile * error / slope)
                    : mapped(link, mean, predictor, quantile * predictorError.getAsDouble());
        };
    }

    /** For a fit that is linear in the mean, which has no predictor to stand in at the edge of the range. */
    static Rule throughLink(LinkScale link) {
        return (mean, error, quantile) -> {
            double centre = link.link(mean);
            double slope = Math.abs(link.slope(centre));
            return slope > 1e-9 * Math.max(Math.abs(mean), error)
                    ? mapped(link, mean, centre, quantile * error / slope)
                    : new Limits(link.cut(mean - quantile * error), link.cut(mean + quantile * error));
        };
    }

    private static Limits mapped(LinkScale link, double mean, double centre, double reach) {
        double one = link.mean(centre - reach);
        double other = link.mean(centre + reach);
        // The link may fall, as the inverse does; and rounding must not leave the estimate out.
        return new Limits(Math.min(mean, Math.min(one, other)), Math.max(mean, Math.max(one, other)));
    }
}
