package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.LikelihoodRatio;
import dev.dusky.inference.MarginalMeans;
import dev.dusky.inference.Predictions;
import dev.dusky.inference.Scale;
import dev.dusky.inference.Simulator;
import dev.dusky.inference.Tests;
import dev.dusky.io.SavedFits;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Symmetric and equidistant thresholds, against R's ordinal and emmeans; oracle/links.R. */
class ThresholdsTest {
    private static final Table TRIAL = Fixtures.trial();
    private static final String SIX_CATEGORIES = "pmin(count, 5) ~ x + (1|site)";

    private static Analysis ordinal(String formula, String structure) {
        return Dusky.formula(formula).family("ordinal").option("thresholds", structure);
    }

    private static double[] numbers(String text) {
        return Stream.of(text.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            5; symmetric; -522.32451; 5; -2.1085001 -1.3637283 -0.53458132 0.29456566 1.0393374; \
                0.28080129 0.26634284 0.25211462 0.258717 0.26427779
            5; equidistant; -522.58896; 4; -2.1225897 -1.3297587 -0.53692762 0.25590342 1.0487345; \
                0.28045764 0.2615868 0.25206717 0.25295671 0.26415029
            6; symmetric; -578.91807; 6; -2.0211072 -1.3516237 -0.54033846 0.12440598 0.93569124 1.6051747; \
                0.28180384 0.26994419 0.25942685 0.25958712 0.26836922 0.27598489
            6; equidistant; -579.88715; 4; -2.0341469 -1.3044718 -0.57479665 0.15487847 0.88455359 1.6142287; \
                0.2804489 0.26488257 0.25619155 0.25507957 0.26164328 0.27533428
            """)
    void everyThresholdAgreesWithR(
            int top, String structure, double logLikelihood, int parameters, String estimates, String errors) {
        Fit fit = ordinal("pmin(count, " + top + ") ~ x + (1|site)", structure).fit(TRIAL);
        assertThat(fit.logLikelihood().orElseThrow()).isCloseTo(logLikelihood, within(1e-4));
        assertThat(fit.parameterCount()).isEqualTo(parameters);
        Table thresholds = Objects.requireNonNull(fit.tables().get("thresholds"));
        assertThat(thresholds.column("estimate").numbers()).containsExactly(numbers(estimates), within(2e-4));
        assertThat(thresholds.column("standardError").numbers()).containsExactly(numbers(errors), within(2e-4));
    }

    @ParameterizedTest
    @CsvSource({"agq, 1e-4", "qmc, 0.02"})
    void theExactMethodsAgreeWithR(String method, double tolerance) {
        Fit fit = ordinal(SIX_CATEGORIES, "equidistant").method(method).fit(TRIAL);
        assertThat(fit.logLikelihood().orElseThrow()).isCloseTo(-522.52246, within(tolerance));
    }

    @Test
    void aSavedFitPredictsFromEveryThreshold(@TempDir Path folder) {
        Fit fit = saved(ordinal(SIX_CATEGORIES, "equidistant").fit(TRIAL), folder);
        Table predicted = Predictions.of(fit, Table.of(Column.numeric("x", 1)), Averaging.ZERO, Scale.RESPONSE)
                .table();
        double below = 0;
        double[] thresholds = {-2.1225897, -1.3297587, -0.53692762, 0.25590342, 1.0487345, Double.POSITIVE_INFINITY};
        for (int k = 0; k < thresholds.length; k++) {
            below += predicted.column("probability " + k).numbers()[0];
            assertThat(below).isCloseTo(1 / (1 + Math.exp(0.57489747 - thresholds[k])), within(1e-4));
        }
        assertThat(fit.tables()).containsKey("thresholds");
    }

    @Test
    void meansAgreeWithEmmeans(@TempDir Path folder) {
        Fit fit = saved(ordinal("pmin(count, 5) ~ arm + x", "symmetric").fit(TRIAL), folder);
        Table means = MarginalMeans.of(fit, List.of("arm"), Averaging.ZERO, Scale.RESPONSE)
                .table(0.95);
        assertThat(means.column("estimate").numbers())
                .containsExactly(numbers("3.6974600 4.1036819 4.0532781"), within(1e-5));
        assertThat(means.column("standardError").numbers())
                .containsExactly(numbers("0.16195694 0.19355009 0.16337919"), within(1e-5));
    }

    @Test
    void structuresAreTestedOnlyWhereTheyAreNested(@TempDir Path folder) {
        Fit symmetric = saved(ordinal(SIX_CATEGORIES, "symmetric").fit(TRIAL), folder);
        LikelihoodRatio inner = Tests.likelihoodRatio(
                symmetric, ordinal(SIX_CATEGORIES, "equidistant").fit(TRIAL));
        LikelihoodRatio outer = Tests.likelihoodRatio(
                symmetric, ordinal(SIX_CATEGORIES, "flexible").fit(TRIAL));
        assertThat(inner.statistic()).isCloseTo(2 * (522.58896 - 522.32451), within(2e-4));
        assertThat(outer.statistic()).isCloseTo(2 * (522.32451 - 517.89203), within(2e-4));
        // Chi-squared on two degrees of freedom is exponential.
        assertThat(outer.p()).isCloseTo(Math.exp(517.89203 - 522.32451), within(1e-5));
        Fit wider = ordinal("pmin(count, 5) ~ x + arm + z + (1|site)", "equidistant")
                .fit(TRIAL);
        assertThatThrownBy(() -> Tests.likelihoodRatio(symmetric, wider)).hasMessageContaining("freer thresholds");
    }

    @ParameterizedTest
    @CsvSource({"1, symmetric", "1, equidistant", "2, symmetric", "2, equidistant"})
    void twoOrThreeCategoriesLeaveNothingToTie(int top, String structure) {
        String formula = "pmin(count, " + top + ") ~ x";
        Fit fit = ordinal(formula, structure).fit(TRIAL);
        assertThat(Fixtures.estimates(fit))
                .isEqualTo(Fixtures.estimates(ordinal(formula, "flexible").fit(TRIAL)));
        assertThat(fit.tables()).isEmpty();
    }

    @Test
    void thresholdsThatFollowFromThoseGivenMustIncreaseToo() {
        Design design = ordinal("pmin(count, 5) ~ 1", "symmetric").design(TRIAL);
        assertThatThrownBy(() -> Simulator.of(design, Map.of("0|1", -1.0, "1|2", 0.5, "4|5", 1.0))
                        .responses(1, 0))
                .hasMessageContaining("must increase");
    }

    @Test
    void theListedCategoriesAreSimulatedWithoutAResponse() {
        Run run = Run.withInput(
                "x\n" + "0\n1\n".repeat(100),
                ("simulate - --formula y~x --family ordinal --option thresholds=equidistant"
                                + " --option categories=a,b,c,d,e --set a|b=-1 --set d|e=1 --set x=0")
                        .split(" ", -1));
        assertThat(run.out()).as(run.err()).contains(",a", ",b", ",c", ",d", ",e");
    }

    private static Fit saved(Fit fit, Path folder) {
        SavedFits.save(fit, folder.resolve("fit.json"));
        return SavedFits.load(folder.resolve("fit.json"));
    }
}
