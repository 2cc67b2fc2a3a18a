package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Attempt;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ResidualCovariance;
import dev.dusky.fit.Warning;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Interval;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.Predictions;
import dev.dusky.inference.ReplicateRunner;
import dev.dusky.inference.Residuals;
import dev.dusky.inference.Scale;
import dev.dusky.inference.Simulator;
import dev.dusky.inference.Tests;
import dev.dusky.io.SavedFits;
import dev.dusky.io.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Residual structures. The figures are nlme's or those of dense matrices, which oracle/residuals.R prints. */
class ResidualStructureTest {
    static final Path FILE = Fixtures.TRIAL.resolveSibling("repeated.csv");
    static final Table ROWS = Tables.read(FILE);

    private static final Analysis PLAIN = Dusky.formula("y ~ x");
    private static final Analysis SERIAL = PLAIN.residual("ar1(t|s)");

    @TempDir
    private Path folder;

    static Stream<Arguments> peers() {
        Analysis bySubject = Dusky.formula("y ~ x + (1|s)");
        double[] unstructured = {-359.342041, 752.684081, 0.385969, 0.148220};
        double[] byVisit = {-364.453317, 744.906633, 0.485050, 0.158698};
        double[] nugget = {-366.641500, 743.283001, 0.485202, 0.164051};
        double[] serial = {-367.300072, 742.600144, 0.483518, 0.163909};
        double[] spatial = {-372.656908, 753.313815, 0.484355, 0.177585};
        return Stream.of(
                Arguments.of(SERIAL, serial),
                Arguments.of(PLAIN.residual("ou(t|s)"), serial),
                Arguments.of(Dusky.formula("y ~ x + ar1(0 + factor(t)|s)").dispersion("~ 0"), serial),
                Arguments.of(Dusky.formula("y ~ x + ou(0 + numFactor(t)|s)").dispersion("~ 0"), serial),
                Arguments.of(SERIAL.weights("w"), new double[] {-374.512133, 757.024266, 0.534385, 0.161506}),
                Arguments.of(PLAIN.residual("us(t|s)"), unstructured),
                Arguments.of(PLAIN.residual("us(t|s)").dispersion("~ factor(t)"), unstructured),
                Arguments.of(Dusky.formula("y ~ x + us(0 + factor(t)|s)").dispersion("~ 0"), unstructured),
                Arguments.of(
                        PLAIN.residual("us(t|s)").dispersion("~ x"),
                        new double[] {-359.013273, 746.026545, 0.284542, 0.154444}),
                Arguments.of(PLAIN.residual("cs(t|s)"), new double[] {-364.673640, 745.347281, 0.498287, 0.161895}),
                Arguments.of(
                        PLAIN.residual("homcs(1|s)").dispersion("~ factor(t)"),
                        new double[] {-364.673640, 745.347281, 0.498287, 0.161895}),
                Arguments.of(
                        PLAIN.residual("homtoep(t|s)"), new double[] {-366.298609, 746.597218, 0.477161, 0.162935}),
                Arguments.of(PLAIN.residual("gau(time|s)"), new double[] {-372.903525, 753.807050, 0.479508, 0.162048}),
                Arguments.of(
                        Dusky.formula("y ~ x + gau(0 + time|s)").dispersion("~ 0"),
                        new double[] {-372.903525, 753.807050, 0.479508, 0.162048}),
                Arguments.of(PLAIN.residual("exp(east + north)"), spatial),
                Arguments.of(PLAIN.residual("exp(numFactor(east, north))"), spatial),
                Arguments.of(
                        Dusky.formula("y ~ x + exp(0 + numFactor(east, north)|I(0 * s))")
                                .dispersion("~ 0"),
                        spatial),
                Arguments.of(Dusky.formula("y ~ x + (1|row)").residual("exp(time|s)"), nugget),
                Arguments.of(Dusky.formula("y ~ x + exp(0 + numFactor(time)|s)").residual("homdiag(t|s)"), nugget),
                Arguments.of(
                        bySubject.residual("hetar1(t|s)"), new double[] {-363.506371, 745.012742, 0.491611, 0.157347}),
                Arguments.of(bySubject.dispersion("~ t"), new double[] {-365.317419, 740.634838, 0.488478, 0.158712}),
                Arguments.of(bySubject.dispersion("~ factor(t)"), byVisit),
                Arguments.of(bySubject.residual("diag(t|s)"), byVisit));
    }

    @ParameterizedTest
    @MethodSource("peers")
    void fitsAreNlmes(Analysis analysis, double[] expected) {
        Fit fit = analysis.fit(ROWS);
        Estimate slope = fit.fixedEffect("x");
        assertThat(fit.method()).isEqualTo("reml");
        assertThat(fit.converged()).isTrue();
        assertThat(new double[] {
                    fit.logLikelihood().orElseThrow(),
                    fit.aic().orElseThrow(),
                    slope.estimate(),
                    slope.standardError().orElseThrow()
                })
                .containsExactly(expected, within(3e-5));
    }

    @Test
    void maximumLikelihoodAndTheVarianceAreNlmes() {
        assertThat(SERIAL.method("laplace").fit(ROWS).logLikelihood().orElseThrow())
                .isCloseTo(-365.75584858, within(1e-6));
        assertThat(SERIAL.fit(ROWS).dispersion().orElseThrow()).isCloseTo(4.76071917, within(1e-4));
    }

    @Test
    void residualsAreNlmes() {
        Table residuals = Residuals.of(SERIAL.fit(ROWS));
        assertThat(Arrays.copyOf(residuals.column("normalised").numbers(), 3))
                .containsExactly(new double[] {0.97685515, 0.02481795, -0.23214793}, within(1e-4));
        assertThat(Arrays.copyOf(residuals.column("pearson").numbers(), 3))
                .containsExactly(new double[] {1.44278063, -0.09519193, 0.02588374}, within(1e-4));
    }

    /** With its own mean too, each arm is a separate model. */
    @Test
    void eachArmHasItsOwnCovariance() {
        Fit both = Dusky.formula("y ~ 0 + arm").residual("ante(t | arm / s)").fit(ROWS);
        List<Fit> apart = Stream.of("a", "b")
                .map(arm -> Dusky.formula("y ~ 1").residual("ante(t|s)").fit(ROWS.where("arm", arm)))
                .toList();
        assertThat(both.logLikelihood().orElseThrow())
                .isCloseTo(
                        apart.stream()
                                .mapToDouble(fit -> fit.logLikelihood().orElseThrow())
                                .sum(),
                        within(1e-6));
        assertThat(both.capability(ResidualCovariance.class).orElseThrow().covariance(1)[4])
                .containsExactly(
                        apart.get(1)
                                .capability(ResidualCovariance.class)
                                .orElseThrow()
                                .covariance(0)[4],
                        within(1e-2));
    }

    @Test
    void aRowWithoutAResponseKeepsItsPlace() {
        double[] series = {1, 2, 4, Double.NaN, Double.NaN, 9, 7, 8, 5, Double.NaN, 2, 1, 3, 2};
        Table rows = Table.of(
                Column.numeric("y", series),
                Column.numeric(
                        "day",
                        IntStream.range(0, series.length)
                                .mapToDouble(i -> 7 * i)
                                .toArray()));
        // In continuous time a gap is a distance, with no occasions to count.
        double expected = Dusky.formula("y ~ 1")
                .residual("ou(day)")
                .fit(rows)
                .logLikelihood()
                .orElseThrow();
        Table present = rows.select(IntStream.range(0, series.length)
                .filter(i -> !Double.isNaN(series[i]))
                .toArray());
        assertThat(Stream.of(
                        Dusky.formula("y ~ 1").residual("ar1(1)").fit(rows),
                        Dusky.formula("y ~ 1").residual("ar1(day)").fit(present)))
                .allSatisfy(fit -> assertThat(fit.logLikelihood().orElseThrow()).isCloseTo(expected, within(1e-7)));
    }

    @Test
    void aNewOccasionIsPredictedWithItsResidualFromASavedFit() {
        Fit fit = saved(Dusky.formula("y ~ x + factor(t * (t < 6) + (t >= 6)) + (1|item)")
                .residual("ar1(t|s)")
                .fit(ROWS));
        Table next = Table.of(
                Column.numeric("x", 0.5, 0.5),
                Column.numeric("t", 6, 6),
                Column.numeric("s", 1, 99),
                Column.numeric("item", 3, 3));
        Predictions predictions = Predictions.of(fit, next, Averaging.CONDITIONAL, Scale.RESPONSE);
        assertThat(predictions.table().column("prediction").numbers()[0]).isCloseTo(0.3692231, within(1e-4));
        assertThat(predictions.table().column("standardError").numbers()[0]).isCloseTo(2.0621818, within(1e-4));
        assertThat(predictions.notes()).extracting(Warning::code).containsExactly("kriged");
        assertThat(predictions.table().column("prediction").numbers()[1])
                .isCloseTo(
                        Fixtures.estimates(fit)[0]
                                + 0.5 * Fixtures.estimates(fit)[1]
                                + fit.randomEffects().get(0).predictions()[2][0],
                        within(1e-9));
        assertThat(Predictions.of(fit, ROWS, Averaging.CONDITIONAL, Scale.RESPONSE)
                        .notes())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"ar1", "hetar1"})
    void simulatedResidualsHaveTheGivenCovariance(String structure) {
        Table rows = Table.of(
                Column.numeric("y", 1, 5, 2, 4, 3, 0),
                Column.numeric("t", 4, 1, 2, 1, 2, 4),
                Column.numeric("s", 1, 1, 1, 2, 2, 2));
        Map<String, Double> values = new HashMap<>(
                structure.equals("ar1")
                        ? Map.of("dispersion", 4.0)
                        : Map.of("residual variance 1", 4.0, "residual variance 2", 9.0, "residual variance 4", 1.0));
        values.putAll(Map.of("(Intercept)", 0.0, "residual rho", -0.6));
        Simulator simulator = Simulator.of(
                Dusky.formula("y ~ 1").residual(structure + "(t|s)").design(rows), values);
        double[][] draws = IntStream.range(0, 20_000)
                .mapToObj(replicate -> simulator.responses(1, replicate).get(0).numbers())
                .toArray(double[][]::new);
        ToDoubleBiFunction<Integer, Integer> moment = (i, j) -> Arrays.stream(draws)
                .mapToDouble(draw -> draw[i] * draw[j])
                .average()
                .orElseThrow();
        double second = structure.equals("ar1") ? 2 : 3;
        double last = structure.equals("ar1") ? 2 : 1;
        assertThat(new double[] {
                    moment.applyAsDouble(1, 1),
                    moment.applyAsDouble(1, 2),
                    moment.applyAsDouble(0, 2),
                    moment.applyAsDouble(0, 0),
                    moment.applyAsDouble(0, 3)
                })
                .containsExactly(
                        new double[] {4, -0.6 * 2 * second, 0.36 * second * last, last * last, 0}, within(0.15));
    }

    @Test
    void theBootstrapRefitsTheStructure() {
        Fit fit = SERIAL.fit(ROWS);
        Interval wald = Intervals.wald(fit, 0.8).get(3);
        Interval drawn = Intervals.bootstrap(fit, 0.8, 200, 1, ReplicateRunner.onThreads(1, (task, share) -> {}))
                .intervals()
                .get(3);
        assertThat(drawn.name()).isEqualTo("residual rho");
        assertThat(new double[] {drawn.lower(), drawn.upper()})
                .containsExactly(new double[] {wald.lower(), wald.upper()}, within(0.04));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "; ar1(t|s); 1",
                "ar1(t|s); hetar1(t|s); 4",
                "ar1(t|s); homtoep(t|s); 3",
                "homcs(t|s); us(t|s); 13",
                "ou(t|s); ante(t|s); 7",
                "ar1(t|s); ar1(t|arm/s); 2",
                "exp(time|s); mat(time|s); 1",
                "ar1(t|s); cs(t|s); 0",
                "cs(t|s); homtoep(t|arm/s); 0",
                "ar1(t|s); us(1|s); 0",
                "gau(t|s); hetar1(t|s); 0"
            })
    void savedFitsAreTestedOnlyIfTheirStructuresAreNested(@Nullable String smaller, String larger, int freedom) {
        Fit inner = saved((smaller == null ? PLAIN : PLAIN.residual(smaller)).fit(ROWS));
        Fit outer = saved(PLAIN.residual(larger).fit(ROWS));
        if (freedom == 0) {
            assertThatThrownBy(() -> Tests.likelihoodRatio(inner, outer)).hasMessageContaining("special case");
        } else {
            assertThat(Tests.likelihoodRatio(inner, outer).degreesOfFreedom()).isEqualTo(freedom);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '"',
            value = {
                "ar1(arm|s); ; both of '1', are at the same occasion, 'b'",
                "exp(t); ; lie at the same place, (1)",
                "ar1(time + t|s); ; takes one variable",
                "ar1(sqrt(time)|s); ; not whole steps apart",
                "us(I(t + 10 * (s > 20))|s); ; no group has both the occasions '1' and '11'",
                "us(I(t + 10 * (arm == 'a'))|arm/s); ; in the arm 'a', no row is at the occasion '1'",
                "ar1(t|row); ; no group has two rows",
                "rr(t|s, 2); ; is singular",
                "ar2(t|s); ; ar1",
                "t|s; ; A residual structure is a name",
                "ar1(t|s); ~ 0; removes the residual",
                "ar1(t|s); ~ (1|item); random terms in the dispersion"
            })
    void badStructuresAreRefusedByName(String structure, @Nullable String dispersion, String message) {
        assertThatThrownBy(() -> (dispersion == null ? PLAIN : PLAIN.dispersion(dispersion))
                        .residual(structure)
                        .fit(ROWS))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void whatCannotHonourAStructureRefusesIt() {
        assertThatThrownBy(() -> Dusky.formula("item ~ x")
                        .family("poisson")
                        .residual("ar1(t|s)")
                        .fit(ROWS))
                .hasMessageContaining("needs the gaussian family");
        assertThatThrownBy(
                        () -> Dusky.formula("y ~ x + (1|s)").dispersion("~ 0").fit(ROWS))
                .hasMessageContaining("tell all rows apart");
        assertThatThrownBy(() ->
                        Dusky.formula("y ~ x + (time|s)").dispersion("~ 0").fit(ROWS))
                .hasMessageContaining("must be able to give every response");
        assertThatThrownBy(() -> Intervals.profile(SERIAL.fit(ROWS), 0.95)).hasMessageContaining("residual structure");
        assertThat(Dusky.formula("y ~ x + (1|item)").residual("ar1(t|s)").compare(ROWS))
                .filteredOn(Attempt.Fitted.class::isInstance)
                .extracting(Attempt::method)
                .containsExactlyInAnyOrder("laplace", "reml");
    }

    @Test
    void anOccasionThatRepeatsAnotherHasNoMaximum() {
        double[] subjects = ROWS.column("s").numbers();
        double[] times = ROWS.column("t").numbers();
        double[] responses = ROWS.column("y").numbers();
        Arrays.setAll(responses, row -> times[row] < 3 ? Math.sin(subjects[row]) : responses[row]);
        Fit fit = Dusky.formula("y ~ factor(t)")
                .residual("us(t|s)")
                .fit(Fixtures.with(ROWS, Column.numeric("y", responses)));
        assertThat(fit.converged()).isFalse();
    }

    @Test
    void theOutputsShowTheStructure() throws IOException {
        String[] command = {
            "fit",
            FILE.toString(),
            "--formula",
            "y ~ x",
            "--residual",
            "hetar1(t|s)",
            "--report",
            folder.resolve("fit.html").toString()
        };
        assertThat(Run.of(command).out())
                .contains("Residual:     hetar1(t|s), in 40 groups", "Residual covariance", "rho")
                .doesNotContain("Corr.");
        assertThat(Files.readString(folder.resolve("fit.html")))
                .contains("<dd>hetar1(t|s), in 40 groups", "Normalised residuals", "residual variance 5");
        JsonNode residual = Run.of(Stream.concat(Stream.of(command), Stream.of("--format", "json"))
                        .toArray(String[]::new))
                .json()
                .get("residual");
        double[] covariance = Run.numbers(residual.at("/arms/0/covariance"));
        assertThat(covariance[2] / Math.sqrt(covariance[0] * covariance[12]))
                .isCloseTo(Math.pow(residual.at("/arms/0/parameters/5/estimate").doubleValue(), 2), within(1e-12));
    }

    private Fit saved(Fit fit) {
        SavedFits.save(fit, folder.resolve("fit.json"));
        Fit opened = SavedFits.load(folder.resolve("fit.json"));
        assertThat(opened.estimates()).isEqualTo(fit.estimates());
        return opened;
    }
}
