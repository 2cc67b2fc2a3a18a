package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Analysis;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;

/** What should not matter to a fit changes nothing but its units, and raises no warning. */
class InvariancePropertiesTest {
    @Provide
    Arbitrary<String> families() {
        return Arbitraries.of(
                "gaussian", "binomial", "poisson", "negative-binomial", "gamma", "beta", "ordinal", "cox");
    }
    /** The slope is in units of the second fit's predictor. */
    private static void assertSame(Fit first, Fit second, double unit) {
        assertThat(Fixtures.warningCodes(second)).isEqualTo(Fixtures.warningCodes(first));
        assertThat(second.logLikelihood().orElseThrow())
                .isCloseTo(first.logLikelihood().orElseThrow(), within(1e-6));
        double error = first.fixedEffect("x").standardError().orElseThrow();
        assertThat(second.fixedEffect("x").estimate() * unit)
                .isCloseTo(first.fixedEffect("x").estimate(), within(1e-3 * error));
        assertThat(second.fixedEffect("x").standardError().orElseThrow() * unit).isCloseTo(error, within(1e-3 * error));
    }

    @Property(tries = 100, seed = "1", shrinking = ShrinkingMode.OFF)
    void rescalingAndShiftingAPredictor(
            @ForAll("families") String family,
            @ForAll int seed,
            @ForAll @IntRange(min = -1, max = 1) int millions,
            @ForAll boolean shifted) {
        SimulatedTrials.Trial trial = SimulatedTrials.of(family, seed);
        Analysis analysis = trial.analysis().method("laplace");
        Fit fit = analysis.fit(trial.data());
        double unit = Math.pow(1e6, millions);
        // Uncorrelated intercepts and slopes are another model at another origin.
        double shift = shifted && !fit.formula().contains("||") ? 1e6 : 0;
        Column moved = Column.numeric(
                "x",
                Arrays.stream(trial.data().column("x").numbers())
                        .map(x -> unit * (x + shift))
                        .toArray());
        assertSame(fit, analysis.fit(Fixtures.with(trial.data(), moved)), unit);
    }

    @Property(tries = 60, seed = "2", shrinking = ShrinkingMode.OFF)
    void shufflingRowsAndRenamingLevels(@ForAll("families") String family, @ForAll int seed) {
        SimulatedTrials.Trial trial = SimulatedTrials.of(family, seed);
        List<Integer> rows = new ArrayList<>(
                IntStream.range(0, trial.data().rowCount()).boxed().toList());
        Collections.shuffle(rows, new Random(seed));
        Table shuffled = trial.data().select(rows.stream().mapToInt(row -> row).toArray());
        Column renamed = Column.text(
                "g",
                Arrays.stream(shuffled.column("g").numbers())
                        .mapToObj(level -> "level " + (level * 37 % 41))
                        .toArray(String[]::new));
        assertSame(trial.fit(), trial.analysis().fit(Fixtures.with(shuffled, renamed)), 1);
    }
}
