package dev.dusky.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Draws against their distribution functions, on both sides of each parameter at which the algorithm changes. */
class SamplingSwitchesTest {
    private static final int DRAWS = 20_000;
    private static final double[] SHARES = {0.01, 0.2, 0.5, 0.8, 0.99};
    private final SplittableRandom random = new SplittableRandom(1);

    private static double[] draws(DoubleSupplier sampler) {
        return DoubleStream.generate(sampler).limit(DRAWS).toArray();
    }

    private static void expectShare(double[] draws, double limit, double share) {
        assertThat(Arrays.stream(draws).filter(draw -> draw <= limit).count() / (double) DRAWS)
                .isCloseTo(share, within(4 * Math.sqrt(share * (1 - share) / DRAWS)));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.02, 0.999, 1, 1.001, 1e6})
    void gammaDraws(double shape) {
        double[] draws = draws(() -> Sampling.gamma(shape, random));
        GammaDistribution exact = new GammaDistribution(null, shape, 1, 1e-200);
        for (double share : SHARES) {
            expectShare(draws, exact.inverseCumulativeProbability(share), share);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.01, 1, 39.99, 40, 40.5, 300})
    void poissonDraws(double mean) {
        double[] draws = draws(() -> Sampling.poisson(mean, random));
        PoissonDistribution exact = new PoissonDistribution(mean);
        for (double share : SHARES) {
            int limit = exact.inverseCumulativeProbability(share);
            expectShare(draws, limit, exact.cumulativeProbability(limit));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {50, 51, 102})
    void binomialDraws(int trials) {
        double[] draws = draws(() -> Sampling.binomial(trials, 0.45, random));
        BinomialDistribution exact = new BinomialDistribution(trials, 0.45);
        for (double share : SHARES) {
            int limit = exact.inverseCumulativeProbability(share);
            expectShare(draws, limit, exact.cumulativeProbability(limit));
        }
    }

    /** At this mean, more than one event has the probability 5e-9 and more than two 2e-13. The uniform is 1 - 2^-32. */
    @Test
    void aRareEventCanRepeat() {
        assertThat(Sampling.poisson(1e-4, () -> -1L << 32)).isEqualTo(2);
    }

    /** So far out the distribution is normal, to a few parts in 100,000. */
    @ParameterizedTest
    @ValueSource(doubles = {1.07e9, 1.08e9, 1e12})
    void hugePoissonDraws(double mean) {
        double[] draws = draws(() -> Sampling.poisson(mean, random));
        for (double share : SHARES) {
            expectShare(
                    draws, new NormalDistribution(mean, Math.sqrt(mean)).inverseCumulativeProbability(share), share);
        }
    }

    @Test
    void aMeanOfZeroHasNoEvents() {
        assertThat(Sampling.poisson(0, random)).isZero();
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1, Double.NaN, Double.POSITIVE_INFINITY})
    void anImpossibleMeanHasNoCount(double mean) {
        assertThat(Sampling.poisson(mean, random)).isNaN();
    }
}
