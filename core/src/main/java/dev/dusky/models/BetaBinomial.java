package dev.dusky.models;

import dev.dusky.spi.Derivatives;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;

/**
 * The beta-binomial distribution as that of one negative binomial count given its sum with another: those of the
 * successes and of the failures have the means n m and n (1 - m), and both the variance-to-mean ratio 1 + n alpha.
 *
 * @param alpha 1 / precision, which may be zero
 */
record BetaBinomial(ProbabilityLink link, IntToDoubleFunction successes, double[] trials, Jet alpha) implements Law {
    @Override
    public Jet logDensity(int row, double predictor) {
        double n = trials[row];
        if (n == 0) {
            return Jet.ZERO;
        }
        double y = successes.applyAsDouble(row);
        Derivatives out = new Derivatives();
        Jet logSuccess = Jet.of(link.logSuccess(predictor, out), out);
        Jet logFailure = Jet.of(link.logFailure(predictor, out), out);
        return part(y, n, logSuccess)
                .plus(part(n - y, n, logFailure))
                .minus(NegativeBinomial.excess(n, alpha).plus(Special.saturatedPoisson(n)));
    }

    @Override
    public Jet mean(double predictor) {
        return Jet.of(link.inverse(predictor), link.slope(predictor), link.curvature(predictor), Double.NaN);
    }

    @Override
    public double variance(int row, double mean) {
        return mean * (1 - mean) * (1 / trials[row] + alpha.value()) / (1 + alpha.value());
    }

    @Override
    public double information(int row, double predictor) {
        return Double.NaN;
    }

    @Override
    public double draw(int row, double predictor, RandomGenerator random) {
        double mean = link.inverse(predictor);
        double precision = 1 / alpha.value();
        return Sampling.binomial(
                trials[row],
                Double.isFinite(precision) ? Sampling.beta(precision * mean, precision * (1 - mean), random) : mean,
                random);
    }

    private Jet part(double count, double n, Jet logShare) {
        // A share that underflows makes a count of zero certain, whatever its derivatives.
        return count == 0 && logShare.value() < -700
                ? Jet.ZERO
                : new NegativeBinomial(logShare.plus(Math.log(n)), alpha.times(n)).logProbability(count);
    }
}
