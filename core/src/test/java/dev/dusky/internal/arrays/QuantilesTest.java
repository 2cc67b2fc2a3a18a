package dev.dusky.internal.arrays;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QuantilesTest {
    /** Type 7 interpolates the numbers 0 to n - 1 linearly. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 16, 2001})
    void wholeNumbersInAnyOrderHaveLinearQuantiles(int size) {
        double[] values =
                IntStream.range(0, size).mapToDouble(i -> 7 * i % size).toArray();
        double[] before = values.clone();
        double last = size - 1;
        assertThat(Quantiles.of(values, 0, 0.025, 0.5, 1))
                .containsExactly(new double[] {0, 0.025 * last, 0.5 * last, last}, within(1e-12));
        assertThat(values).containsExactly(before);
    }

    @Test
    void missingValuesAreLeftOut() {
        assertThat(Quantiles.of(new double[] {4, Double.NaN, 1, 2, 3}, 0.5, 1)).containsExactly(2.5, 4);
        assertThat(Quantiles.of(new double[] {Double.NaN}, 0.5)[0]).isNaN();
        assertThat(Quantiles.of(new double[0], 0.5)[0]).isNaN();
    }

    @Test
    void infiniteValuesAffectOnlyTheirOwnTail() {
        double[] values = {Double.NEGATIVE_INFINITY, 2, Double.POSITIVE_INFINITY};
        assertThat(Quantiles.of(values, 0.1, 0.5, 0.9)).containsExactly(values);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-0.1, 1.1, Double.NaN})
    void otherNumbersAreNotProbabilities(double probability) {
        assertThatIllegalArgumentException().isThrownBy(() -> Quantiles.of(new double[] {1, 2}, probability));
    }
}
