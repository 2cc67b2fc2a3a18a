package dev.dusky.numerics.optimise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RootsTest {
    @ParameterizedTest
    @ValueSource(doubles = {1e-300, 1e-200, 1e-9, 0.9, 7, 1e250})
    void anExponentialInvertsToTheLogarithm(double value) {
        assertThat(Roots.invert(Math::exp, value, 0.5)).isCloseTo(Math.log(value), withinPercentage(1e-10));
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1e15, -3, 0, 0.5, 1e9})
    void aRootMayBeFarFromTheStart(double value) {
        assertThat(Roots.invert(x -> x, value, 0.5)).isCloseTo(value, withinPercentage(1e-10));
    }

    @ParameterizedTest
    @CsvSource({"-1, 0.1", "-1, 4", "-1, 1e9", "1, 1e-3", "2, 1e-6", "2, 9"})
    void aPowerInvertsOnItsPositiveBranch(double power, double value) {
        double root = Math.pow(value, 1 / power);
        for (double start : new double[] {0, 0.5}) {
            assertThat(Roots.invert(x -> Math.pow(x, power), value, start)).isCloseTo(root, withinPercentage(1e-10));
            assertThat(Roots.invert(x -> x > 0 ? Math.pow(x, power) : Double.NaN, value, start))
                    .isCloseTo(root, withinPercentage(1e-10));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.01, 0.999})
    void theStartMayLieOutsideTheDomain(double probability) {
        assertThat(Roots.invert(x -> x > 0 ? Double.NaN : Math.exp(x), probability, 0.5))
                .isCloseTo(Math.log(probability), within(1e-13));
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1, Double.NaN, Double.POSITIVE_INFINITY})
    void aValueThatIsNeverTakenHasNoRoot(double value) {
        assertThat(Roots.invert(Math::exp, value, 0)).isNaN();
        assertThat(Roots.invert(x -> 1 / x, value, 0.5)).isNaN();
    }

    @Test
    void brentFindsRootsAtTheEndsAtAJumpAndWhereTheSlopeVanishes() {
        assertThat(Roots.between(x -> x, 0, 1, 1e-12)).isZero();
        assertThat(Roots.between(x -> x - 1, 0, 1, 1e-12)).isOne();
        assertThat(Roots.between(x -> x < 0.3 ? -1 : Double.POSITIVE_INFINITY, 0, 1, 1e-12))
                .isCloseTo(0.3, within(2e-12));
        assertThat(Roots.between(x -> Math.pow(x - 0.3, 9), -5, 1, 1e-12)).isCloseTo(0.3, within(2e-12));
    }
}
