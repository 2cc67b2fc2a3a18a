package dev.dusky.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.internal.arrays.Vectors;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SamplingTest {
    private static final int DRAWS = 20_000;
    private final SplittableRandom random = new SplittableRandom(1);

    private static void expect(DoubleSupplier sampler, double mean, double variance) {
        double[] draws = DoubleStream.generate(sampler).limit(DRAWS).toArray();
        assertThat(Vectors.mean(draws)).isCloseTo(mean, within(4 * Math.sqrt(variance / DRAWS)));
        assertThat(Vectors.variance(draws) / variance).isCloseTo(1, within(4 * Math.sqrt((2 + 1 / variance) / DRAWS)));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 31, 200, 5e6, 1e11})
    void poissonCountsHaveTheirMoments(double mean) {
        expect(() -> Sampling.poisson(mean, random), mean, mean);
    }

    @ParameterizedTest
    @CsvSource({"10, 0.3", "51, 0.5", "1000, 0.001", "1e10, 0.9"})
    void binomialCountsHaveTheirMoments(double trials, double probability) {
        expect(
                () -> Sampling.binomial(trials, probability, random),
                trials * probability,
                trials * probability * (1 - probability));
    }
}
