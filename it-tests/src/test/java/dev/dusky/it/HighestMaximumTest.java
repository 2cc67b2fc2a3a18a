package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Interval;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.ReplicateRunner;
import dev.dusky.it.sweep.Family;
import dev.dusky.it.sweep.GridJudge;
import dev.dusky.it.sweep.HardTrial;
import dev.dusky.it.sweep.Layout;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Likelihoods with more than one maximum, under each method and after the fit. */
class HighestMaximumTest {
    /** The slope is 1 within groups and -1 between them, where the groups' means lie almost on a line. */
    private static HardTrial conflict(Family family, int groups, int size, double noise) {
        SplittableRandom random = new SplittableRandom(5);
        double[] centres = random.doubles(groups, -3, 3).toArray();
        int[] g = IntStream.range(0, groups * size).map(row -> row / size).toArray();
        double[] x = Arrays.stream(g)
                .mapToDouble(group -> centres[group] + 0.2 * random.nextGaussian())
                .toArray();
        double[] y = IntStream.range(0, g.length)
                .mapToDouble(row -> x[row] - 2 * centres[g[row]] + noise * random.nextGaussian())
                .map(value -> family == Family.GAMMA ? Math.exp(value) : value)
                .toArray();
        int[] h = IntStream.range(0, g.length).map(row -> row % 4).toArray();
        return new HardTrial(family, Layout.INTERCEPT, groups, g, h, x, y);
    }

    private static double[] groupMeans(HardTrial trial, double[] values) {
        int size = values.length / trial.groups();
        return Arrays.stream(trial.g())
                .mapToDouble(group -> Arrays.stream(values, group * size, (group + 1) * size)
                        .average()
                        .orElseThrow())
                .toArray();
    }

    /** By least squares, with or without a mean for each group. */
    private static double slope(HardTrial trial, boolean withinGroups) {
        double[] y = Arrays.stream(trial.y())
                .map(value -> trial.family() == Family.GAMMA ? Math.log(value) : value)
                .toArray();
        double[] means = withinGroups ? groupMeans(trial, trial.x()) : new double[y.length];
        SimpleRegression regression = new SimpleRegression();
        IntStream.range(0, y.length).forEach(row -> regression.addData(trial.x()[row] - means[row], y[row]));
        return regression.getSlope();
    }

    @ParameterizedTest
    @CsvSource({
        "GAUSSIAN, reml", "GAUSSIAN, laplace", "GAUSSIAN, pql-reml", "GAUSSIAN, pql-ml", "GAUSSIAN, blup",
        "GAMMA, laplace", "GAMMA, agq", "GAMMA, qmc", "GAMMA, pql-reml", "GAMMA, pql-ml"
    })
    void everyMethodFindsTheSlopeWithinGroupsAndWarns(Family family, String method) {
        HardTrial trial = conflict(family, 10, 6, 0.04);

        Fit fit = trial.analysis().method(method).fit(trial.data());

        assertThat(fit.fixedEffect("x").estimate()).isCloseTo(slope(trial, true), within(0.005));
        fit.logLikelihood()
                .ifPresent(value -> assertThat(value)
                        .isCloseTo(GridJudge.of(trial, fit.isRestricted()).logLikelihood(), within(0.01)));
        assertThat(Fixtures.warningCodes(fit)).startsWith("several-maxima").isSubsetOf("several-maxima", "few-groups");
        assertThat(fit.warnings().get(0).message()).contains("'x'", "'g'", "Centre it within groups");
    }

    @Test
    void theSlopeBetweenGroupsWinsWhereItsMaximumIsHigher() {
        HardTrial trial = conflict(Family.GAUSSIAN, 10, 6, 0.35);

        Fit fit = trial.analysis().fit(trial.data());

        assertThat(fit.logLikelihood().orElseThrow())
                .isCloseTo(GridJudge.of(trial, true).logLikelihood(), within(1e-3));
        assertThat(fit.fixedEffect("x").estimate()).isCloseTo(slope(trial, false), within(0.05));
    }

    @Test
    void theAdviceRemovesTheSecondMaximum() {
        HardTrial trial = conflict(Family.GAUSSIAN, 10, 6, 0.04);
        Table data = Fixtures.with(trial.data(), Column.numeric("m", groupMeans(trial, trial.x())));

        Fit fit = Dusky.formula("y ~ I(x - m) + m + (1|g)").fit(data);

        assertThat(Fixtures.warningCodes(fit)).doesNotContain("several-maxima");
        assertThat(fit.fixedEffect("I(x - m)").estimate()).isCloseTo(slope(trial, true), within(1e-6));
    }

    /** A model this large is past the budget for weak fits, so the evidence alone must lead there. */
    @ParameterizedTest
    @CsvSource({"GAUSSIAN, (1|g/h)", "GAMMA, (1|g) + (1|h)"})
    void aLargeModelIsSearchedWhereSlopesDiffer(Family family, String terms) {
        HardTrial trial = conflict(family, 8000, 8, 0.04);

        Fit fit = Dusky.formula("y ~ x + " + terms).family(family.label()).fit(trial.data());

        assertThat(fit.fixedEffect("x").estimate()).isCloseTo(slope(trial, true), within(0.005));
        assertThat(Fixtures.warningCodes(fit)).contains("several-maxima");
    }

    @Test
    void aProfileIntervalSpansMaximaThatAreClose() {
        HardTrial trial = DoubleStream.iterate(0.1, noise -> noise < 0.4, noise -> noise + 0.002)
                .mapToObj(noise -> conflict(Family.GAUSSIAN, 10, 6, noise))
                .filter(candidate -> gainOverNoEffects(candidate) < 1)
                .findFirst()
                .orElseThrow();
        assertThat(gainOverNoEffects(trial)).isGreaterThan(0.1);

        Fit fit = trial.analysis().method("laplace").fit(trial.data());
        Interval slope = Intervals.profile(fit, 0.95).get(1);

        assertThat(slope.lower()).isLessThan(slope(trial, false));
        assertThat(slope.upper()).isGreaterThan(slope(trial, true));
    }

    private static double gainOverNoEffects(HardTrial trial) {
        SimpleRegression plain = new SimpleRegression();
        int rows = trial.y().length;
        IntStream.range(0, rows).forEach(row -> plain.addData(trial.x()[row], trial.y()[row]));
        return GridJudge.of(trial, false).logLikelihood()
                + rows / 2.0 * (1 + Math.log(2 * Math.PI * plain.getSumSquaredErrors() / rows));
    }

    /** With a coefficient for every other row, maximum likelihood halves the residual variance that REML finds. */
    @Test
    void aProfileIntervalThatWouldExcludeTheEstimateIsLeftOut() {
        SplittableRandom random = new SplittableRandom(3);
        Table data = Table.of(
                Column.numeric(
                        "y",
                        DoubleStream.generate(random::nextGaussian).limit(60).toArray()),
                Column.numeric(
                        "pair",
                        IntStream.range(0, 60).mapToDouble(row -> row >> 1).toArray()));

        List<Interval> intervals =
                Intervals.profile(Dusky.formula("y ~ factor(pair)").fit(data), 0.95);

        assertThat(intervals.get(30).name()).isEqualTo("residual sd");
        assertThat(intervals.get(30).lower()).isNaN();
        assertThat(intervals.get(30).upper()).isNaN();
        assertThat(intervals.get(0).estimate())
                .isBetween(intervals.get(0).lower(), intervals.get(0).upper());
    }

    @Test
    void refitsAndProfilesStayAtTheHighestMaximum() {
        HardTrial trial = conflict(Family.GAUSSIAN, 10, 6, 0.04);
        Fit fit = trial.analysis().fit(trial.data());

        Interval profile = Intervals.profile(fit, 0.95).get(1);
        Interval bootstrap = Intervals.bootstrap(fit, 0.95, 50, 1, ReplicateRunner.onThreads(1, (task, share) -> {}))
                .intervals()
                .get(1);

        assertThat(Fixtures.limits(List.of(profile, bootstrap)))
                .containsExactly(
                        DoubleStream.generate(() -> slope(trial, true)).limit(4).toArray(), within(0.1));
    }

    /** At the starting correlation, which is positive, the best variance is zero. */
    @Test
    void aVarianceOfZeroIsLeftByWayOfANegativeCorrelation() {
        SplittableRandom random = new SplittableRandom(8);
        double[] y = DoubleStream.generate(random::nextGaussian).limit(120).toArray();
        Arrays.setAll(y, row -> y[row] - (row % 4 == 0 ? 0 : 0.3 * y[row - 1]));
        HardTrial trial = new HardTrial(
                Family.GAUSSIAN,
                Layout.AUTOREGRESSIVE,
                30,
                IntStream.range(0, 120).map(row -> row / 4).toArray(),
                IntStream.range(0, 120).map(row -> row % 4).toArray(),
                random.doubles(120).toArray(),
                y);

        Fit fit = trial.analysis().method("laplace").fit(trial.data());

        assertThat(fit.logLikelihood().orElseThrow())
                .isCloseTo(GridJudge.of(trial, false).logLikelihood(), within(1e-3));
        assertThat(fit.randomEffects().get(0).parameters().get(0).estimate()).isNegative();
    }

    /** Under the identity link the approximation has poles, so a fit may fail; but it then says why. */
    @Test
    void noConvergedFitLiesBelowTheModelWithoutEffects() {
        for (int seed = 0; seed < 6; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            double[] x = random.doubles(64, -1, 1).toArray();
            Table data = Table.of(
                    Column.numeric("x", x),
                    Column.numeric(
                            "y",
                            Arrays.stream(x)
                                    .map(value ->
                                            (5 + value) * (random.nextExponential() + random.nextExponential()) / 2)
                                    .toArray()),
                    Column.numeric(
                            "g",
                            IntStream.range(0, 64).mapToDouble(row -> row >> 1).toArray()));

            Fit plain = Dusky.formula("y ~ x").family("gamma").link("identity").fit(data);
            Fit mixed = Dusky.formula("y ~ x + (1|g)")
                    .family("gamma")
                    .link("identity")
                    .fit(data);

            assertThat(mixed.logLikelihood().orElseThrow())
                    .isGreaterThan(plain.logLikelihood().orElseThrow() - 1e-6);
            assertThat(mixed.warnings())
                    .filteredOn(warning -> warning.code().equals("not-converged"))
                    .allSatisfy(warning -> assertThat(warning.message()).contains("curve upwards"));
        }
    }
}
