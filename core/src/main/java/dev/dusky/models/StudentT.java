package dev.dusky.models;

import java.util.random.RandomGenerator;

/**
 * Student's t about a centre. With alpha = 1 / df, z the residual over the scale, f(x) = log(1 + x) / x and S the
 * remainder of Stirling's formula, the log-density is smooth down to alpha = 0:
 *
 * <pre>
 * (f(alpha) - 1) / 2 + S(2 alpha / (1 + alpha)) - S(2 alpha) - log(2 pi) / 2 - log scale
 *     - (1 + alpha) z^2 f(alpha z^2) / 2.
 * </pre>
 */
record StudentT(boolean logLink, double[] values, Jet inverseScale, Jet alpha, Jet constant) implements Law {
    static StudentT of(boolean logLink, double[] values, Jet logScale, Jet alpha) {
        Jet twice = alpha.times(2);
        return new StudentT(
                logLink,
                values,
                logScale.times(-1).exp(),
                alpha,
                Series.logRatio(alpha)
                        .times(0.5)
                        .plus(Series.stirlingRemainder(twice.over(alpha.plus(1))))
                        .minus(Series.stirlingRemainder(twice))
                        .minus(logScale)
                        .plus(-0.5 - Special.LOG_ROOT_TWO_PI));
    }

    @Override
    public Jet logDensity(int row, double predictor) {
        Jet square = mean(predictor).plus(-values[row]).times(inverseScale).squared();
        Jet spread = alpha.times(square);
        Jet distance = spread.value() < Series.NEAR
                ? square.times(Series.logRatio(spread))
                : spread.log1p().over(alpha);
        return constant.minus(distance.times(alpha.plus(1)).times(0.5));
    }

    /** The centre, which is the mean if df is above 1. */
    @Override
    public Jet mean(double predictor) {
        return logLink ? Jet.predictor(predictor).exp() : Jet.predictor(predictor);
    }

    /** NaN where df is 2 or less, since an infinite variance would make every Pearson residual zero. */
    @Override
    public double variance(int row, double mean) {
        return alpha.value() < 0.5 ? 1 / (inverseScale.squared().value() * (1 - 2 * alpha.value())) : Double.NaN;
    }

    /** (df + 1) / ((df + 3) scale^2) in the centre (Lange, Little and Taylor 1989). */
    @Override
    public double information(int row, double predictor) {
        return Math.pow(mean(predictor).first() * inverseScale.value(), 2)
                * (1 + alpha.value())
                / (1 + 3 * alpha.value());
    }

    @Override
    public double draw(int row, double predictor, RandomGenerator random) {
        double shape = 0.5 / alpha.value();
        double precision = Double.isFinite(shape) ? Sampling.gamma(shape, random) / shape : 1;
        return mean(predictor).value() + random.nextGaussian() / (inverseScale.value() * Math.sqrt(precision));
    }
}
