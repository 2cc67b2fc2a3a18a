package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.fit.Warning;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Predictions;
import dev.dusky.inference.Scale;
import dev.dusky.io.SavedFits;
import dev.dusky.io.Tables;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Seven occasions, of which the third and sixth have no response. Expected values are printed by oracle/means.R. */
class EmptyOccasionsTest {
    private static final Table ALL = Tables.read(Fixtures.TRIAL.resolveSibling("gaps.csv"));
    private static final Table OBSERVED = ALL.select(IntStream.range(0, ALL.rowCount())
            .filter(row -> !ALL.column("y").isMissing(row))
            .toArray());
    private static final String DECLARED = "ar1(0 + factor(t, levels = 1:7)|g)";

    private static Fit fit(String terms, Table data) {
        return Dusky.formula("y ~ " + terms).method("laplace").fit(data);
    }

    private static void expect(Fit fit, double logLikelihood, double... parameters) {
        assertThat(fit.logLikelihood().orElseThrow()).isCloseTo(logLikelihood, within(1e-4));
        assertThat(fit.randomEffects().get(0).parameters().stream()
                        .mapToDouble(Estimate::estimate)
                        .toArray())
                .containsExactly(parameters, within(1e-3));
        assertThat(Fixtures.warningCodes(fit)).doesNotContain("uneven-occasions", "dropped-columns");
    }

    @Test
    void levelsDeclaredInTheFormulaKeepTheirPlace() {
        expect(fit(DECLARED, OBSERVED), -253.27498, 0.78747759);
    }

    @ParameterizedTest
    @ValueSource(strings = {"t", "factor(t)"})
    void levelsDeclaredInJavaKeepTheirPlace(String variable) {
        Column declared = Column.factor(
                "t",
                List.of("1", "2", "3", "4", "5", "6", "7"),
                IntStream.range(0, 150).mapToObj(OBSERVED.column("t")::cell).toArray(String[]::new));
        expect(fit("ar1(0 + " + variable + "|g)", Fixtures.with(OBSERVED, declared)), -253.27498, 0.78747759);
    }

    @Test
    void occasionsWhoseRowsAreAllDroppedKeepTheirPlace() {
        expect(fit("ar1(0 + factor(t)|g)", ALL), -253.27498, 0.78747759);
        double[] responses = ALL.column("y").numbers();
        Table weighted = Fixtures.with(
                Fixtures.with(
                        ALL,
                        Column.numeric(
                                "y",
                                Arrays.stream(responses)
                                        .map(y -> Double.isNaN(y) ? 9 : y)
                                        .toArray())),
                Column.numeric(
                        "w",
                        Arrays.stream(responses)
                                .map(y -> Double.isNaN(y) ? 0 : 1)
                                .toArray()));
        expect(
                Dusky.formula("y ~ ar1(0 + factor(t)|g)")
                        .weights("w")
                        .method("laplace")
                        .fit(weighted),
                -253.27498,
                0.78747759);
    }

    @Test
    void theSameVariableAsAFixedEffectLosesItsUnusedLevels() {
        Fit fit = fit("factor(t, levels = 1:7) + " + DECLARED, OBSERVED);
        expect(fit, -251.40649, 0.81497957);
        assertThat(fit.fixedEffects()).hasSize(5);
    }

    @Test
    void modifiedCholeskyRegressesOnEmptyOccasions() {
        double[] parameters = {0.47845267, -0.10363639, 0.45999851, 0.014852113};
        expect(fit("mcd(0 + factor(t, levels = 1:7)|g, ar = ~ lag, iv = ~ t)", OBSERVED), -256.53883, parameters);
        expect(fit("mcd(0 + factor(t)|g, ar = ~ lag, iv = ~ t)", ALL), -256.53883, parameters);
        assertThatThrownBy(() -> fit("mcd(0 + factor(t - 1, levels = 0:6)|g, ar = ~ lag)", OBSERVED))
                .hasMessageContaining("the occasion '2' has no row");
    }

    @Test
    void aSavedFitPredictsAtAnEmptyOccasion(@TempDir Path folder) {
        SavedFits.save(fit(DECLARED, OBSERVED), folder.resolve("fit.json"));
        Table predicted = Predictions.of(
                        SavedFits.load(folder.resolve("fit.json")),
                        ALL.select(2),
                        Averaging.CONDITIONAL,
                        Scale.RESPONSE)
                .table();
        assertThat(predicted.column("prediction").numbers()[0]).isCloseTo(-0.44627289, within(1e-4));
    }

    @Test
    void anUnorderedStructureDropsEmptyOccasions() {
        assertThat(fit("homcs(0 + factor(t, levels = 1:7)|g)", ALL)
                        .randomEffects()
                        .get(0)
                        .terms())
                .hasSize(5);
    }

    @ParameterizedTest
    @CsvSource({
        "1 2 4 5 7, true",
        "week1 week2 week4 week5 week7, true",
        "0h 1h 2h 4h 8h, true",
        "2021-03-01 2021-03-08 2021-03-15 2021-03-29 2021-04-05, true",
        "0.1 0.2 0.3 0.4 0.5, false",
        "-14 -7 0 7 14, false",
        "baseline week2 week4 week6 week8, false",
        "2021-01-15 2021-02-15 2021-03-15 2021-04-15 2021-05-15, false",
        "Nov Dec Jan Feb Mar, false",
        "January February April May June, true",
        "Mon Tue Wed Fri Sat, true",
        "2021-01 2021-02 2021-03 2021-04 2021-06, true",
        "2021-01-15T08:00 2021-01-15T09:00 2021-01-15T10:00 2021-01-15T11:00 2021-01-15T12:00, false",
        "2021-01-15T08:00 2021-01-15T09:00 2021-01-15T10:00 2021-01-15T11:00 2021-01-15T15:00, true",
        "a b d e g, false"
    })
    void occasionsThatAreNotEquallySpacedAreFlagged(String labels, boolean uneven) {
        Column occasions = Column.factor(
                "t2",
                List.of(labels.split(" ", -1)),
                IntStream.range(0, 150)
                        .mapToObj(row -> labels.split(" ", -1)[row % 5])
                        .toArray(String[]::new));
        List<Warning> warnings = Dusky.formula("y ~ ar1(0 + factor(t2)|g)")
                .design(Fixtures.with(OBSERVED, occasions))
                .warnings();
        assertThat(warnings.stream().filter(warning -> warning.code().equals("uneven-occasions")))
                .hasSize(uneven ? 1 : 0)
                .allMatch(warning -> warning.message().contains("levels ="));
    }
}
