package dev.dusky.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Commons Math's t, F and chi-squared distributions, at the extremes and on both sides of their switches. */
class ReferenceDistributionsTest {
    /** From R's qt(0.975, df). The library brackets the root differently where the mean or variance does not exist. */
    @ParameterizedTest
    @CsvSource({
        "0.05, 1.1958337585474908e25",
        "0.5, 164.55767348049446",
        "1, 12.706204736174694",
        "2, 4.3026527297494619",
        "2.5, 3.5746548420036919",
        "1e4, 1.9602012398906257",
        "9.9e6, 1.959964224163439",
        "Infinity, 1.9599639845400536"
    })
    void halfWidths(double freedom, double expected) {
        assertThat(Intervals.quantile(0.95, freedom)).isCloseTo(expected, withinPercentage(1e-6));
    }

    /** From R's pf(f, df, denominator, lower.tail = FALSE). */
    @ParameterizedTest
    @CsvSource({
        "5, 1, 0.01, 0.96274306637009399",
        "1e-6, 1, 1, 0.99936338043983886",
        "3, 2, 30, 0.064905471518874477",
        "1e17, 2, 30, 4.3789389038083394e-238",
        "1.1, 500, 1e5, 0.060811639818697333",
        "4, 3, 9.9e6, 0.0073831833425594077",
        "2.9, 1, Infinity, 0.088579552579776885",
        "3.1, 1, Infinity, 0.078292294146410202",
        "1001, 1, Infinity, 1.0886845201981302e-219",
        "1.01, 1e5, Infinity, 0.012868840377233664",
        "0, 1, Infinity, 1",
        "1e308, 1, Infinity, 0"
    })
    void tails(double f, double freedom, double denominator, double expected) {
        assertThat(Tests.tail(f * freedom, freedom, denominator)).isCloseTo(expected, withinPercentage(1e-6));
    }
}
