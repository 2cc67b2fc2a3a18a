package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Attempt;
import dev.dusky.inference.Bootstrap;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.ReplicateRunner;
import dev.dusky.io.SavedFits;
import dev.dusky.report.ComparisonReport;
import dev.dusky.report.FitReport;
import dev.dusky.report.Format;
import dev.dusky.report.Report;
import dev.dusky.report.TableReport;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a Java program prints. In this balanced layout the mean is 6, and the mean squares are 32 and 2. */
class ReportApiTest {
    private static final Table DATA =
            Table.of(Column.numeric("y", 1, 3, 5, 7, 9, 11), Column.numeric("g", 1, 1, 2, 2, 3, 3));
    private static final Analysis ONE_WAY = Dusky.formula("y ~ 1 + (1|g)");
    private static final ReplicateRunner RUNNER = ReplicateRunner.onThreads(1, (task, share) -> {});

    private static JsonNode json(Report report) throws IOException {
        return new ObjectMapper().readTree(report.toString(Format.JSON));
    }

    @Test
    void aSummaryGivesTheAnalysisOfVariance() throws IOException {
        FitReport report = FitReport.of(ONE_WAY.fit(DATA)).withWaldIntervals(0.95);
        assertThat(report.toString())
                .containsPattern("g +\\(Intercept\\) +15\\.0")
                .contains("95% Wald intervals");
        assertThat(report.html()).contains("<td>g variance (Intercept)</td>", "are 95% Wald intervals.");
        assertThat(report.toString(Format.CSV)).contains("reml,statistic,,observations,6,");
        // The t quantile on 2 degrees of freedom is 4.302653.
        assertThat(json(report).at("/fixedEffects/0/upper").doubleValue())
                .isCloseTo(6 + 4.302653 * Math.sqrt(32 / 6.0), within(1e-3));
    }

    @Test
    void aFitPrintsItselfWithoutTheReportModule() {
        assertThat(ONE_WAY.fit(DATA).toString())
                .startsWith("y ~ 1 + (1|g) by reml\ngaussian family, identity link, 6 observations, restricted log")
                .containsPattern("\\(Intercept\\) +6 +2\\.309")
                .containsPattern("g variance \\(Intercept\\) +15");
        Table exact = Table.of(Column.numeric("y", 1, 1, 5, 5, 2, 2), DATA.column("g"));
        assertThat(ONE_WAY.fit(exact).toString()).contains(", NOT CONVERGED\n", "Warning (not-converged): ");
    }

    @Test
    void everyJsonDocumentGivesItsVersion() throws IOException {
        for (Report report : List.of(
                FitReport.of(ONE_WAY.fit(DATA)),
                ComparisonReport.of(ONE_WAY.compare(DATA, List.of("reml"))),
                TableReport.of(DATA),
                Report.ofProviders(Dusky.estimators(), Dusky.models(), Dusky.structures()))) {
            assertThat(json(report).get("formatVersion").intValue()).isEqualTo(1);
            assertThat(json(report).get("version").asText()).isEqualTo(Dusky.version());
        }
    }

    /** Maximum likelihood divides the 64 between groups by 3 and not 2, and so gives (64/3 - 2) / 2. */
    @Test
    void aComparisonPutsEachMethodsVarianceInOneColumn() {
        assertThat(ComparisonReport.of(ONE_WAY.compare(DATA, List.of("reml", "laplace")))
                        .toString())
                .containsPattern("\\R +g\\R +reml \\(recommended\\) +15\\.00 .*\\R +laplace +9\\.67 ");
    }

    @Test
    void onlyATrueInterceptGoesByItsGroupsName() {
        Table rows =
                Fixtures.with(Fixtures.trial(), Fixtures.trial().column("x").named("(Intercept)"));
        List<Attempt> attempts = Dusky.formula("normal ~ (1 | site) + (0 + `(Intercept)` | site)")
                .compare(rows, List.of("reml"));
        assertThat(ComparisonReport.of(attempts).toString()).containsPattern("\\R +site +site `?\\(Intercept\\)`?\\R");
    }

    @Test
    void aComparisonWithNoFitGivesTheReasons() {
        assertThatThrownBy(() -> ComparisonReport.of(ONE_WAY.family("poisson").compare(DATA, List.of("reml-exact"))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("reml-exact: it needs a binomial response");
    }

    @Test
    void anotherFitsBootstrapIsRefused() {
        Bootstrap other = Intervals.bootstrap(Dusky.formula("y ~ g").fit(DATA), 0.9, 5, 1, RUNNER);
        assertThatThrownBy(() -> FitReport.of(ONE_WAY.fit(DATA)).withBootstrapIntervals(0.9, other))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("not of this fit");
    }

    @ParameterizedTest
    @ValueSource(strings = {"laplace", "pql-reml", "hierarchical"})
    void aSavedFitsPageSaysWhatItLacks(String method, @TempDir Path folder) {
        Path file = folder.resolve("fit.json");
        SavedFits.save(
                Dusky.formula(Fixtures.BY_CROSS)
                        .family("binomial")
                        .method(method)
                        .fit(Fixtures.salamander(1)),
                file);
        FitReport report = FitReport.of(SavedFits.load(file));
        assertThat(report.toString()).contains("Observations: 120");
        assertThat(report.html())
                .contains("Tests of terms", "female (Intercept), in order")
                .contains("aria-label=\"cross\"", "need the data, which a saved fit does not hold")
                .doesNotContain("Faint dots", "seconds");
    }

    @Test
    void markupAndTemplateCodeInNamesStayText() {
        String name = "<b>${1+1}\"\u0007";
        Table data = Table.of(DATA.column("y"), DATA.column("g").named(name));
        assertThat(FitReport.of(Dusky.formula("y ~ (1|`" + name + "`)").fit(data))
                        .html())
                .contains("aria-label=\"&lt;b&gt;${1+1}&quot;  (Intercept), in order\"")
                .doesNotContain("<b>", "\u0007");
    }

    @Test
    void aUsersColumnCalledPIsNotAPValue() {
        Run run = Run.withInput("y,p\n1,-1\n2,0\n4,1\n", "simulate", "-", "--formula", "y ~ p", "--format", "text");
        assertThat(run.out()).as(run.err()).containsPattern("1 +-1 ").doesNotContain("<1e-16");
    }
}
