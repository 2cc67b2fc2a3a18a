package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Estimates;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.LikelihoodRatio;
import dev.dusky.inference.MarginalMeans;
import dev.dusky.inference.Predictions;
import dev.dusky.inference.Residuals;
import dev.dusky.inference.Scale;
import dev.dusky.inference.Simulator;
import dev.dusky.inference.Tests;
import dev.dusky.inference.VarianceComponents;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Inference on the simulated trial. The expected values are printed by oracle/inference.R. */
class InferenceTest {
    private static final Table TRIAL = Fixtures.trial();
    private static final Fit NORMAL =
            Dusky.formula("normal ~ arm * sex + x + (1|subject) + (1|rater)").fit(TRIAL);
    private static final Fit COUNTS =
            Dusky.formula("count ~ arm + x + (1|subject)").family("poisson").fit(TRIAL);

    private static void expect(Table table, String column, double tolerance, double... values) {
        assertThat(Arrays.copyOf(table.column(column).numbers(), values.length))
                .as(column)
                .containsExactly(values, within(tolerance));
    }

    @Test
    void eachTermIsTestedAfterThoseThatDoNotContainIt() {
        Table terms = Tests.terms(NORMAL);
        expect(terms, "statistic", 1e-3, 4.8652121, 2.8718392, 44.9803196, 1.6000808);
        expect(terms, "denominatorDf", 0.5, 245.70005, 252.85045, 253.38198, 252.36162);
        assertThat(terms.column("p").numbers()[3]).isCloseTo(0.20392142, within(1e-5));
        expect(Tests.coefficients(NORMAL), "df", 0.01, 17.959088, 248.248464, 251.402795, 247.382557);
    }

    @Test
    void meansAndPairsAreThoseOfEmmeans() {
        Estimates means = MarginalMeans.of(NORMAL, List.of("arm"), Averaging.ZERO, Scale.RESPONSE);
        expect(means.table(0.95), "estimate", 1e-5, 9.3675771, 10.1378473, 9.6998638);
        expect(means.table(0.95), "lower", 1e-4, 8.3853340, 9.1424000, 8.7194875);
        expect(means.pairs().table(0.95), "standardError", 1e-5, 0.24188171, 0.22302076, 0.24117516);
        expect(means.pairs().table(0.95), "df", 0.02, 243.82, 247.91, 245.67);
    }

    @Test
    void theSalamanderQuestionIsOneCommand() throws IOException {
        JsonNode row = Run.of(
                        "means",
                        Fixtures.SALAMANDER.toString(),
                        "--formula",
                        Fixtures.BY_CROSS,
                        "--family",
                        "binomial",
                        "--method",
                        "reml-exact",
                        "--contrast",
                        "RW - WR",
                        "--format",
                        "json")
                .json()
                .path("rows")
                .get(0);
        assertThat(row.path("estimate").doubleValue()).isCloseTo(0.344, within(5e-4));
        assertThat(row.path("standardError").doubleValue()).isCloseTo(0.086, within(5e-4));
    }

    @Test
    void profilesAreThoseOfLme4() {
        assertThat(Fixtures.limits(Intervals.profile(NORMAL, 0.95).subList(7, 10)))
                .containsExactly(
                        new double[] {1.41173372, 2.0619432, 0.75832892, 2.0154539, 1.37324519, 1.6475687},
                        within(2e-4));
    }

    @Test
    void waldIntervalsAreThoseOfGlmmTmb() {
        assertThat(Fixtures.limits(Intervals.wald(COUNTS, 0.95)))
                .containsExactly(
                        new double[] {
                            0.951826226,
                            1.24588493,
                            0.069834595,
                            0.38096894,
                            -0.097162470,
                            0.20276736,
                            0.168988662,
                            0.29899296,
                            0.358719734,
                            0.56662319
                        },
                        within(1e-4));
    }

    @Test
    void residualsAndOverdispersion() {
        Table residuals = Residuals.of(COUNTS, 1);
        expect(residuals, "fitted", 1e-4, 2.8240437, 3.0955750, 2.1569428);
        expect(residuals, "pearson", 1e-4, -1.08542428, 1.08241353, -0.78775755);
        expect(residuals, "deviance", 1e-4, -1.25369367, 0.99287080, -0.88119346);
        expect(VarianceComponents.overdispersion(COUNTS), "statistic", 0.01, 465.98553);
    }

    @Test
    void quantileResidualsAreUniformUnderTheModel() {
        Fit refit = Dusky.formula(COUNTS.formula())
                .family("poisson")
                .fit(Fixtures.with(
                        TRIAL, Simulator.from(COUNTS).responses(3, 0).get(0).named("count")));
        assertThat(new KolmogorovSmirnovTest()
                        .kolmogorovSmirnovTest(
                                new UniformRealDistribution(),
                                Residuals.of(refit, 1).column("quantile").numbers()))
                .isGreaterThan(0.01);
    }

    @Test
    void intraclassCorrelationsAreSharesOfLme4sVariances() {
        double total = 2.9011285 + 1.5160094 + 2.3065358;
        expect(
                VarianceComponents.intraclassCorrelations(NORMAL),
                "share",
                1e-4,
                2.9011285 / total,
                1.5160094 / total,
                2.3065358 / total);
    }

    @Test
    void predictionsHaveGlmmTmbsErrors() {
        Table own =
                Predictions.of(COUNTS, TRIAL, Averaging.CONDITIONAL, Scale.LINK).table();
        expect(own, "prediction", 1e-4, 1.0381698, 1.1299737);
        expect(own, "standardError", 1e-3, 0.25661639, 0.25563693);
        Table zero =
                Predictions.of(COUNTS, TRIAL, Averaging.ZERO, Scale.RESPONSE).table();
        expect(zero, "prediction", 1e-4, 2.7548678, 3.0197478);
        expect(zero, "standardError", 1e-4, 0.21420538, 0.22629983);
        // The mean of a log-normal.
        expect(
                Predictions.of(COUNTS, TRIAL, Averaging.POPULATION, Scale.RESPONSE)
                        .table(),
                "prediction",
                1e-4,
                2.7548678 * Math.exp(0.450842456 * 0.450842456 / 2));
    }

    @Test
    void everyRowIsAnsweredInOrder() {
        Table rows = Table.of(
                Column.numeric("x", -0.591, Double.NaN, -0.591),
                Column.text("arm", "c", "a", "c"),
                Column.text("subject", "unseen", "1", "1"));
        Predictions predictions = Predictions.of(COUNTS, rows, Averaging.CONDITIONAL, Scale.LINK);
        double[] values = predictions.table().column("prediction").numbers();
        assertThat(values[0]).isCloseTo(Math.log(2.7548678), within(1e-4));
        assertThat(values[1]).isNaN();
        assertThat(values[2]).isCloseTo(1.0381698, within(1e-4));
        assertThat(predictions.notes()).anyMatch(note -> note.message().contains("subject"));
    }

    @Test
    void likelihoodRatioOfFixedEffects() {
        LikelihoodRatio test = Tests.likelihoodRatio(
                COUNTS,
                Dusky.formula("count ~ x + (1|subject)").family("poisson").fit(TRIAL));
        assertThat(new double[] {test.statistic(), test.p()})
                .containsExactly(new double[] {8.77514, 0.012431}, within(2e-5));
        assertThat(test.onBoundary()).isFalse();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "normal ~ (1|subject); normal ~ gappy + (1|subject); laplace; different rows",
                "normal ~ (1|subject); normal ~ x + (1|subject); reml; same fixed effects",
                "normal ~ (1|subject); normal ~ x + (1|subject); pql-ml; no likelihood",
                "normal ~ z + (1|subject); normal ~ x + arm + (1|subject); laplace; special case"
            })
    void invalidComparisonsAreRefused(String smaller, String larger, String method, String reason) {
        assertThatThrownBy(() -> Tests.likelihoodRatio(
                        Dusky.formula(smaller).method(method).fit(TRIAL),
                        Dusky.formula(larger).method(method).fit(TRIAL)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }
}
