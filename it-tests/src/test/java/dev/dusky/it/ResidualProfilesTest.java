package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.Profiles;
import dev.dusky.report.FitReport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Profiles of the residual likelihood of Drum and McCullagh (1993), against the paper and residual-profiles.R. */
class ResidualProfilesTest {
    private static final Analysis EXACT =
            Dusky.formula(Fixtures.BY_CROSS).family("binomial").method("reml-exact");

    /** The two limits of zero are the two components of which the paper's plots do not rule out negative values. */
    @ParameterizedTest
    @CsvSource({
        "1, 0.5678, 2.1902, 0, 1.97",
        "2, 0.7224, 2.913, 0.3549, 2.4156",
        "3, 0, 2.1705, 0.7742, 2.6684",
        "0, 0.7808, 1.9165, 0.7178, 1.837"
    })
    void theSalamandersMatchASeparateComputation(
            int experiment, double femaleLow, double femaleHigh, double maleLow, double maleHigh) {
        assertThat(deviations(EXACT.fit(Fixtures.salamander(experiment))))
                .containsExactly(new double[] {femaleLow, femaleHigh, maleLow, maleHigh}, within(2e-4));
    }

    @Test
    void withoutBalanceTheMeansAreHeldAtTheirWeightedEstimates() {
        Table rows = Fixtures.salamander()
                .select(IntStream.range(0, 360)
                        .filter(row -> (row + 1) % 7 != 0)
                        .toArray())
                .where("experiment", "2");
        assertThat(deviations(EXACT.fit(rows))).containsExactly(new double[] {0.5972, 2.8735, 0, 2.3867}, within(2e-4));
    }

    @Test
    void theFixedEffectsHaveWaldIntervalsAndTheHeadingSaysSo() {
        Fit fit = EXACT.fit(Fixtures.salamander(1));
        assertThat(Fixtures.limits(Intervals.profile(fit, 0.8).subList(0, 4)))
                .containsExactly(Fixtures.limits(Intervals.wald(fit, 0.8).subList(0, 4)), within(1e-12));
        FitReport report = FitReport.of(fit).withProfileIntervals(0.8);
        assertThat(report.html())
                .contains("80% profile intervals (Wald for the fixed effects)")
                .doesNotContain("Profile log-likelihood");
    }

    @Test
    void theCurvesAreOfTheVariancesAlone() {
        Table curves = Profiles.of(EXACT.fit(Fixtures.salamander(2))).curves();
        Table female = curves.where("quantity", "female sd (Intercept)");
        assertThat(curves.rowCount())
                .isEqualTo(female.rowCount()
                        + curves.where("quantity", "male sd (Intercept)").rowCount());
        for (int row = 0; row < female.rowCount(); row++) {
            double value = female.column("value").numbers()[row];
            assertThat(female.column("deviance").numbers()[row] < 3.841).isEqualTo(value > 0.7224 && value < 2.913);
        }
    }

    @ParameterizedTest
    @CsvSource({"reml-taylor, would be too short", "reml-taylor-1, not the maximum", "moments, not the maximum"})
    void theOtherMethodsSayWhyTheyHaveNone(String method, String reason) {
        Fit fit = EXACT.method(method).fit(Fixtures.salamander(1));
        assertThat(Profiles.canProfile(fit)).isFalse();
        assertThatThrownBy(() -> Intervals.profile(fit, 0.95))
                .hasMessageContainingAll("by " + method + " cannot be profiled", reason, "Use reml-exact");
    }

    @ParameterizedTest
    @CsvSource({"2, 8, 14, the effects are large", "0, 1, 3, an outcome is rare"})
    void lopsidedResidualsBringAWarning(int low, int middle, int high, String cause) {
        String rows = IntStream.range(0, 12)
                .mapToObj(g -> "g" + g + "," + (g < 5 ? low : g < 7 ? middle : high) + "\n")
                .collect(Collectors.joining("", "g,y\n", ""));
        Run run = Tabulated.run(
                rows,
                "fit",
                "cbind(y, 16 - y) ~ 1 + (1|g)",
                "--family binomial --method reml-exact --intervals profile");
        assertThat(run.status()).isZero();
        assertThat(run.err()).contains("may be too short", cause);
    }

    private static double[] deviations(Fit fit) {
        return Fixtures.limits(Intervals.profile(fit, 0.95).subList(4, 6));
    }
}
