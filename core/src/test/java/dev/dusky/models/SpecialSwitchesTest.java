package dev.dusky.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Special functions on both sides of each argument at which Commons Math or Dusky changes formula. */
class SpecialSwitchesTest {
    /** From R's qnorm. */
    @ParameterizedTest
    @CsvSource({
        "0, -Infinity",
        "1e-300, -37.047096299361201",
        "1e-17, -8.4937932241096004",
        "1e-9, -5.9978070150076865",
        "9.99e-4, -3.0905294348933507",
        "1e-3, -3.0902323061678132",
        "0.3, -0.52440051270804067",
        "0x0.ffffffffffp0, 7.0477002566644087",
        "1, Infinity"
    })
    void probitsKeepTheirPrecision(double probability, double expected) {
        assertThat(ProbabilityLink.PROBIT.apply(probability)).isCloseTo(expected, withinPercentage(1e-11));
    }

    /** From R's lfactorial. */
    @ParameterizedTest
    @CsvSource({
        "0.5, -0.12078223763524518",
        "1.5, 0.28468287047291918",
        "7, 8.5251613610654147",
        "7.5, 9.5492672573009969",
        "63, 201.00931639928149",
        "64, 205.16819948264117",
        "1e6, 12815518.384658169",
        "1e15, 33538776394910700"
    })
    void logFactorialsKeepTheirPrecision(double count, double expected) {
        assertThat(Special.logFactorial(count)).isCloseTo(expected, withinPercentage(1e-12));
    }

    /** From R's dpois(n, n, log = TRUE). */
    @ParameterizedTest
    @CsvSource({"63, -2.9918286366149673", "64, -2.9996821476221998", "1e12, -14.734449091169031"})
    void saturatedCountsKeepTheirPrecision(double count, double expected) {
        assertThat(Special.saturatedPoisson(count)).isCloseTo(expected, withinPercentage(1e-11));
    }

    /** From R's pnorm(-x, log.p = TRUE). The last node from erfc serves up to 1.96875, and the table ends at 8. */
    @ParameterizedTest
    @CsvSource({
        "1.96, -3.6889636517296385",
        "1.97, -3.7123861736643788",
        "7.99, -34.932272761998917",
        "8, -35.013437159914552"
    })
    void millsRatioJoinsItsPieces(double x, double expected) {
        assertThat(Special.logNormalCdf(-x)).isCloseTo(expected, withinPercentage(1e-11));
    }
}
