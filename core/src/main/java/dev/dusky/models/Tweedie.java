package dev.dusky.models;

import java.util.random.RandomGenerator;

/**
 * The Tweedie distribution with a power p between 1 and 2. The log-density is that of {@link TweedieSeries} less the
 * deviance over twice the dispersion, which with d = log(m / y) is
 *
 * <pre>
 * y^(2 - p) / dispersion ((exp((2 - p) d) - 1) / (2 - p) - (exp((1 - p) d) - 1) / (1 - p)).
 * </pre>
 */
final class Tweedie implements PositiveMeanLaw {
    private final PositiveLink link;
    private final double[] values;
    private final Jet logDispersion;
    private final Jet shape;

    /** 2 - p. */
    private final Jet shortfall;

    private final Memo series;

    /** The root is that of a claim's shape. */
    Tweedie(PositiveLink link, double[] values, Jet logDispersion, Jet root) {
        this.link = link;
        this.values = values;
        this.logDispersion = logDispersion;
        shape = root.squared();
        shortfall = shape.over(shape.plus(1));
        series = new Memo(values.length, row -> TweedieSeries.log(root, logSize(Jet.constant(Math.log(values[row])))));
    }

    @Override
    public PositiveLink link() {
        return link;
    }

    @Override
    public Jet logDensity(int row, double predictor) {
        Jet logMean = link.logMeanJet(predictor);
        if (values[row] == 0) {
            return logSize(logMean).exp().over(shortfall).times(-1);
        }
        double logValue = Math.log(values[row]);
        Jet logRatio = logMean.plus(-logValue);
        Jet deviance = Series.expRatio(logRatio.times(shortfall))
                .minus(Series.expRatio(logRatio.times(shortfall.plus(-1))))
                .times(logRatio)
                .times(logSize(Jet.constant(logValue)).exp());
        return series.get(row).minus(deviance).plus(-logValue);
    }

    @Override
    public double variance(int row, double mean) {
        return Math.exp(logDispersion.value()) * Math.pow(mean, 2 - shortfall.value());
    }

    @Override
    public double draw(int row, double predictor, RandomGenerator random) {
        Jet logMean = link.logMeanJet(predictor);
        double size = Math.exp(logSize(logMean).value());
        double expectedShape = size * (1 + shape.value());
        double claims = size / shortfall.value();
        double total = claims > 1e30 ? expectedShape : shape.value() * Sampling.poisson(claims, random);
        return total > 0 ? Sampling.gamma(total, random) * Math.exp(logMean.value()) / expectedShape : total;
    }

    /** The logarithm of x^(2 - p) / dispersion. */
    private Jet logSize(Jet log) {
        return log.times(shortfall).minus(logDispersion);
    }
}
