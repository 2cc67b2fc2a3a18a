package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Interval;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.ReplicateRunner;
import dev.dusky.inference.Simulator;
import dev.dusky.inference.Study;
import dev.dusky.inference.Truth;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Settings;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a study makes of its options, of weights that are not frequencies, and of a dispersion of zero. */
class StudyInputsTest {
    private static final ReplicateRunner THREADS = ReplicateRunner.onThreads(1, (task, share) -> {});

    @Test
    void anOptionOfALaterMethodIsKeptFromTheFirst() throws IOException {
        String flags = "--family poisson --methods laplace,agq --replicates 3 --format json --option ";
        // Quadrature with one point is the Laplace approximation.
        JsonNode rows = Tabulated.run("study", "grade ~ 1 + (1|g)", flags + "points=1")
                .json()
                .get("rows");
        assertThat(rows.findValuesAsText("method")).containsExactly("laplace", "laplace", "agq", "agq");
        assertThat(rows.at("/3/mean").doubleValue())
                .isCloseTo(rows.at("/1/mean").doubleValue(), within(1e-5));
        assertThat(Tabulated.run("study", "grade ~ 1 + (1|g)", flags + "pints=1")
                        .err())
                .contains("no option 'pints'");
        assertThat(Tabulated.run("study", "grade ~ 1 + (1|g)", flags + "points=many")
                        .status())
                .isEqualTo(2);
    }

    @Test
    void aCovarianceNeedsNoValue() {
        Truth truth = Truth.of(
                Dusky.formula("count ~ 1 + (x|g)").family("poisson"),
                Tabulated.TABLE,
                Map.of("(Intercept)", 1.0, "g variance (Intercept)", 2.0, "g variance x", 3.0));
        assertThat(truth.simulator().parameters().values()).containsExactly(1.0, 2.0, 0.0, 3.0);
    }

    /** The logit of a proportion of N trials at one half has a standard deviation near 2 / sqrt(N). */
    @Test
    void withNoResponseBinomialWeightsAreTrials() throws IOException {
        String csv = "n\n1\n4000\n5999\n";
        String flags = "--family binomial --weights n --set (Intercept)=0 ";
        JsonNode study = Tabulated.run(
                        csv, "study", "y ~ 1", flags + "--methods laplace --replicates 200 --format json")
                .json();
        assertThat(study.findValue("spread").doubleValue()).isCloseTo(0.02, within(0.003));
        assertThat(study.findValue("meanStandardError").doubleValue()).isCloseTo(0.02, within(1e-4));
        assertThat(Tabulated.read(Tabulated.run(csv, "simulate", "y ~ 1", flags).out())
                        .column("n")
                        .numbers())
                .containsExactly(1, 4000, 5999);
    }

    @Test
    void simulatedProportionsThatAreAllZeroOrOneKeepTheirTrials() {
        Design design = Dusky.formula("y ~ 1")
                .family("binomial")
                .weights("n")
                .design(Table.of(Column.numeric("y", 0.5, 0.5), Column.numeric("n", 2, 6)))
                .withResponses(List.of(Column.numeric("y", 1, 0)));
        Estimator laplace = Dusky.estimators().stream()
                .filter(method -> method.name().equals("laplace"))
                .findFirst()
                .orElseThrow();
        Fit fit = laplace.fit(design, Settings.defaults());
        assertThat(Fixtures.estimates(fit)).containsExactly(new double[] {Math.log(2.0 / 6)}, within(1e-5));
        assertThat(Fixtures.standardErrors(fit))
                .containsExactly(new double[] {Math.sqrt(1.0 / 2 + 1.0 / 6)}, within(1e-5));
    }

    @Test
    void gaussianWeightsArePrecisions() {
        Design design = Dusky.formula("y ~ 1")
                .weights("w")
                .design(Table.of(Column.numeric("y", 1, 2), Column.numeric("w", 0.25, 4)));
        Simulator simulator = Simulator.of(design, Map.of("(Intercept)", 0.0, "dispersion", 1.0));
        double[] meanSquares = IntStream.of(0, 1)
                .mapToDouble(row -> IntStream.range(0, 4000)
                        .mapToDouble(replicate -> Math.pow(
                                simulator.responses(1, replicate).get(0).numbers()[row], 2))
                        .average()
                        .orElseThrow())
                .toArray();
        double error = Math.sqrt(2.0 / 4000);
        assertThat(meanSquares[0]).isCloseTo(4, within(4 * 3 * error));
        assertThat(meanSquares[1]).isCloseTo(0.25, within(0.25 * 3 * error));
    }

    @Test
    void aDispersionOfZeroCanBeSimulatedAndStudied() {
        Design design = Dusky.formula("amount ~ 1 + (1|g)").design(Tabulated.TABLE);
        Simulator simulator =
                Simulator.of(design, Map.of("(Intercept)", 5.0, "g variance (Intercept)", 1.0, "dispersion", 0.0));
        double[] draws = simulator.responses(1, 0).get(0).numbers();
        assertThat(Arrays.copyOf(draws, 12)).containsOnly(new double[] {draws[0]}, within(1e-4));
        Table summary = Study.run(simulator, List.of("reml"), Map.of(), 3, 1, THREADS)
                .summary()
                .where("parameter", "dispersion");
        assertThat(summary.column("truth").numbers()).containsExactly(0);
        assertThat(summary.column("fits").numbers()[0]
                        + summary.column("failed").numbers()[0])
                .isEqualTo(3);
        assertThatThrownBy(() -> Simulator.of(
                        design, Map.of("(Intercept)", 5.0, "g variance (Intercept)", 1.0, "dispersion", -1.0)))
                .hasMessageContaining("cannot be negative");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gaussian", "gamma"})
    void aDispersionOfZeroHasNoWaldLimits(String family) {
        Fit fit = Dusky.formula("amount ~ 1 + (1|g)").family(family).fit(Tabulated.TABLE);
        List<Interval> intervals = Intervals.wald(fit.toBuilder().dispersion(0).build(), 0.95);
        assertThat(intervals.subList(0, 2)).isEqualTo(Intervals.wald(fit, 0.95).subList(0, 2));
        assertThat(intervals.get(2)).isEqualTo(new Interval(intervals.get(2).name(), 0, Double.NaN, Double.NaN));
    }
}
