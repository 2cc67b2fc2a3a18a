package dev.dusky.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpecialTest {
    /** From R's pnorm(x, log.p = TRUE). */
    @ParameterizedTest
    @CsvSource({
        "-40, -804.6084420137538",
        "-8.5, -39.197396428217672",
        "-3.03, -6.7066375705060697",
        "-0.47, -1.1420078770965227",
        "0, -0.69314718055994529",
        "2.2, -0.01400100575938458",
        "9, -1.1285884059538408e-19"
    })
    void normalTailsKeepTheirPrecision(double x, double expected) {
        assertThat(Special.logNormalCdf(x)).isCloseTo(expected, withinPercentage(1e-11));
    }
}
