package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.Tests;
import dev.dusky.io.SavedFits;
import dev.dusky.io.Tables;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;

/** REML and t intervals for families other than the Gaussian, and the warning that points to them. */
class GeneralisedRemlTest {
    private static final Table TRIAL = Tables.read(Fixtures.ROOT.resolve("examples/trial.csv"));
    private static final Analysis COUNTS = Dusky.formula("y ~ arm + (1|g)").family("poisson");

    /** The values are those of oracle/generalised-reml.R. */
    @ParameterizedTest
    @CsvFileSource(resources = "/oracle/generalised-reml.csv", numLinesToSkip = 1)
    void theFitIsGlmmTmbsAndKeepsItsDegreesOfFreedom(
            String formula,
            String family,
            String inflation,
            String dispersion,
            double value,
            double variance,
            @TempDir Path folder) {
        Analysis analysis =
                Dusky.formula(formula).family(family).zeroInflation(inflation).method("reml");
        Fit fit = (dispersion.equals("~ 1") ? analysis : analysis.dispersion(dispersion)).fit(TRIAL);
        SavedFits.save(fit, folder.resolve("fit.json"));

        assertThat(fit.converged()).isTrue();
        assertThat(fit.isRestricted()).isTrue();
        assertThat(fit.logLikelihood().orElseThrow()).isCloseTo(value, within(1e-5));
        assertThat(fit.randomEffects().get(0).covariance()[0][0]).isCloseTo(variance, withinPercentage(0.2));
        assertThat(Intervals.wald(SavedFits.load(folder.resolve("fit.json")), 0.95))
                .isEqualTo(Intervals.wald(fit, 0.95));
        assertThat(Tests.terms(fit).column("denominatorDf").numbers()[0]).isPositive();
    }

    /** Ten rows in each group, which has one arm. The arms have the same totals, and so the same working weights. */
    private static Table groups(int... totals) {
        int size = 10 * totals.length;
        return Table.of(List.of(
                Column.numeric(
                        "g",
                        IntStream.range(0, size)
                                .map(row -> row / 10)
                                .asDoubleStream()
                                .toArray()),
                Column.numeric(
                        "arm",
                        IntStream.range(0, size)
                                .map(row -> row / 10 % 2)
                                .asDoubleStream()
                                .toArray()),
                Column.numeric(
                        "y",
                        IntStream.range(0, size)
                                .map(row -> (totals[row / 10] + row % 10) / 10)
                                .asDoubleStream()
                                .toArray())));
    }

    /** With large counts every group has the same weight, as in a balanced analysis of variance. */
    @Test
    void aContrastBetweenBalancedGroupsHasTheirNumberLessTwo() {
        Fit fit = COUNTS.method("reml").fit(groups(10_000, 10_000, 13_000, 13_000, 7_000, 7_000));
        assertThat(fit.warnings()).isEmpty();
        assertThat(Tests.coefficients(fit).column("df").numbers()[1]).isCloseTo(4, within(0.02));
    }

    /** The error is then that of a log ratio of two totals of 150. */
    @Test
    void aVarianceOfZeroIsTakenAsKnownAndWarnedOf() {
        Fit fit = COUNTS.method("reml").fit(groups(50, 50, 50, 50, 50, 50));
        assertThat(Fixtures.warningCodes(fit)).containsExactly("singular", "few-groups");
        assertThat(Tests.coefficients(fit).column("df").numbers()[1]).isNaN();
        assertThat(fit.fixedEffects().get(1).standardError().orElseThrow())
                .isCloseTo(Math.sqrt(2.0 / 150), within(1e-6));
    }

    /** With two categories the one threshold is minus a binary model's intercept. */
    @Test
    void thresholdsAreIntegratedOverAsAnInterceptIs() {
        Table rows = Fixtures.with(
                TRIAL,
                Column.numeric(
                        "many",
                        Arrays.stream(TRIAL.column("attacks").numbers())
                                .map(count -> count > 1 ? 1 : 0)
                                .toArray()));
        Analysis analysis = Dusky.formula("many ~ arm + (1|clinic)").method("reml");
        Fit ordinal = analysis.family("ordinal").fit(rows);
        Fit binary = analysis.family("binomial").fit(rows);

        assertThat(ordinal.logLikelihood().orElseThrow())
                .isCloseTo(binary.logLikelihood().orElseThrow(), within(1e-6));
        assertThat(Tests.coefficients(ordinal).column("df").numbers())
                .containsExactly(Tests.coefficients(binary).column("df").numbers(), within(0.01));
    }

    @ParameterizedTest
    @ValueSource(strings = {"binomial", "poisson", "negative-binomial", "gamma", "ordinal", "cox"})
    void simulatedTrialsConverge(String family) {
        assertThat(IntStream.range(0, Integer.getInteger("dusky.sweep", 40) / 4)
                        .parallel()
                        .mapToObj(seed -> SimulatedTrials.of(family, seed))
                        .map(trial -> trial.analysis().method("reml").fit(trial.data()))
                        .filter(fit -> !fit.converged()
                                || Arrays.stream(Tests.coefficients(fit)
                                                .column("df")
                                                .numbers())
                                        .anyMatch(freedom -> freedom < 1))
                        .map(fit -> fit.formula() + fit.warnings()))
                .isEmpty();
    }

    @Test
    void separationIsRefused() {
        assertThatThrownBy(() -> COUNTS.method("reml").fit(groups(0, 30, 0, 50, 0, 20)))
                .hasMessageContaining("predict some outcomes perfectly");
    }

    @Test
    void zIntervalsFromFewGroupsAreWarnedOf() {
        assertThat(Fixtures.warningCodes(COUNTS.fit(groups(20, 30, 60, 50, 40, 90))))
                .containsExactly("few-groups");
        assertThat(COUNTS.fit(groups(new SplittableRandom(1).ints(20, 20, 90).toArray()))
                        .warnings())
                .isEmpty();
    }
}
