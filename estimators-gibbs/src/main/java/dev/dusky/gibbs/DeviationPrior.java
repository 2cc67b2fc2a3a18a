package dev.dusky.gibbs;

import java.util.function.DoubleUnaryOperator;

/**
 * The prior of one standard deviation, in the user's units.
 *
 * @param isOfVariance whether the printed distribution is that of the square
 * @param logDensity of the standard deviation, up to a constant
 * @param growth the power of a bound at which the mass below it grows; zero for a proper prior
 */
record DeviationPrior(Distribution distribution, boolean isOfVariance, DoubleUnaryOperator logDensity, int growth) {
    static final DeviationPrior FLAT = new DeviationPrior(Distribution.named("flat"), false, sd -> 0, 1);
    static final DeviationPrior FLAT_VARIANCE = new DeviationPrior(Distribution.named("flat"), true, Math::log, 2);

    static DeviationPrior halfT(double freedom, double scale) {
        return new DeviationPrior(
                Distribution.named("half-t")
                        .with(Distribution.Constant.DF, freedom)
                        .with(Distribution.Constant.SCALE, scale),
                false,
                sd -> -(freedom + 1) / 2 * Math.log1p(Math.pow(sd / scale, 2) / freedom),
                0);
    }

    static DeviationPrior halfNormal(double scale) {
        return new DeviationPrior(
                Distribution.named("half-normal").with(Distribution.Constant.SCALE, scale),
                false,
                sd -> -Math.pow(sd / scale, 2) / 2,
                0);
    }

    static DeviationPrior halfCauchy(double scale) {
        return new DeviationPrior(
                Distribution.named("half-cauchy").with(Distribution.Constant.SCALE, scale),
                false,
                halfT(1, scale).logDensity,
                0);
    }

    /** The variance v has the density v^-(shape + 1) exp(-rate / v), and dv = 2 sd dsd. */
    static DeviationPrior inverseGamma(double shape, double rate) {
        return new DeviationPrior(
                Distribution.named("inverse-gamma")
                        .with(Distribution.Constant.SHAPE, shape)
                        .with(Distribution.Constant.RATE, rate),
                true,
                sd -> -(2 * shape + 1) * Math.log(sd) - rate / (sd * sd),
                0);
    }

    /** The word for what the printed distribution is of. */
    String quantity() {
        return isOfVariance ? "variance" : "sd";
    }
}
