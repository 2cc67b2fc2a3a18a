package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.fit.VarianceSurface;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.MarginalMeans;
import dev.dusky.inference.Scale;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.io.Tables;
import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The figures of Drum and McCullagh (1993), and designs that the paper does not reach. */
class DrumMcCullaghTest {
    private static Fit salamander(String method, int experiment) {
        return Dusky.formula(Fixtures.BY_CROSS)
                .family("binomial")
                .method(method)
                .fit(Fixtures.salamander(experiment));
    }

    /**
     * Tables 4 and 5. The paper's pooled variances (experiment 0), and its standard errors for the Taylor methods in
     * the last experiment, are slightly off its own equations; those rows hold the values of oracle/salamander.R.
     */
    @ParameterizedTest
    @CsvSource({
        "reml-exact, 1, 1.68, .34, .141",
        "reml-exact, 2, 2.46, 1.44, .156",
        "reml-exact, 3, .69, 2.40, .145",
        "reml-exact, 0, 1.655, 1.479, .0863",
        "moments, 1, 1.37, .70, .157",
        "moments, 2, .98, .60, .155",
        "moments, 3, .40, 1.34, .149",
        "reml-taylor-1, 1, 1.30, .63, .154",
        "reml-taylor-1, 2, .92, .54, .153",
        "reml-taylor-1, 3, .33, 1.28, .147",
        "reml-taylor-1, 0, .774, .725, .0875",
        "reml-taylor, 1, 1.09, .14, .142",
        "reml-taylor, 2, .89, .55, .152",
        "reml-taylor, 3, .29, 1.09, .143",
        "reml-taylor, 0, .709, .642, .0853"
    })
    void meetsThePrintedVariancesAndContrast(String method, int experiment, double female, double male, double error) {
        Fit fit = salamander(method, experiment);
        assertThat(Fixtures.variances(fit)).containsExactly(new double[] {female, male}, within(0.005));
        Estimate contrast = MarginalMeans.of(fit, List.of("cross"), Averaging.POPULATION, Scale.RESPONSE)
                .difference("RW", "WR");
        assertThat(contrast.estimate()).isCloseTo(new double[] {.3444, .4333, .2333, .3667}[experiment], within(1e-4));
        assertThat(contrast.standardError().orElseThrow()).isCloseTo(error, within(0.001));
    }

    /** Figure 3, which moves in the third decimal with the pooled variances. */
    @Test
    void splitsTheCovarianceOfTheMeans() {
        Table parts =
                salamander("reml-exact", 0).tables().get("mean-covariance").where("cell", "RR");
        assertThat(Arrays.stream(parts.column("bernoulli").numbers())
                        .map(value -> 90 * value)
                        .toArray())
                .containsExactly(new double[] {.2222, 0, 0, 0}, within(1e-4));
        assertThat(Arrays.stream(parts.column("randomEffects").numbers())
                        .map(value -> 90 * value)
                        .toArray())
                .containsExactly(new double[] {.1416, .1203, .0727, 0}, within(0.002));
    }

    @Test
    void theExactCovarianceMatchesBruteForceIntegration() {
        Fit fit = salamander("reml-exact", 2);
        double female = Math.sqrt(Fixtures.variances(fit)[0]);
        double male = Math.sqrt(Fixtures.variances(fit)[1]);
        double[] logits = fit.tables().get("link-effects").column("estimate").numbers();
        double[] moments = new double[3];
        // Equation 14, on a plain grid over the common male and the two females.
        for (int at = 0; at < 81 * 81 * 81; at++) {
            double[] z = {at % 81 * 0.2 - 8, at / 81 % 81 * 0.2 - 8, at / 6561 * 0.2 - 8};
            double weight = Math.exp(-Vectors.dot(z, z) / 2) * Math.pow(0.2 / Math.sqrt(2 * Math.PI), 3);
            double first = 1 / (1 + Math.exp(-logits[0] - male * z[0] - female * z[1]));
            double second = 1 / (1 + Math.exp(-logits[2] - male * z[0] - female * z[2]));
            Vectors.add(moments, weight, new double[] {first, second, first * second});
        }
        assertThat(moments).startsWith(new double[] {18 / 30.0, 7 / 30.0}, within(1e-9));
        assertThat(fit.tables()
                        .get("correlations")
                        .where("shared", "male")
                        .where("cell", "RR")
                        .where("other", "WR")
                        .column("covariance")
                        .numbers())
                .containsExactly(new double[] {moments[2] - moments[0] * moments[1]}, within(1e-9));
    }

    /** Section 5.3. */
    @Test
    void theTaylorLikelihoodIsSteeperAndEndsWhereItsCovarianceDoes() {
        Fit exact = salamander("reml-exact", 0);
        Fit taylor = salamander("reml-taylor", 0);
        VarianceSurface surface = taylor.capability(VarianceSurface.class).orElseThrow();
        assertThat(surface.logLikelihood(Fixtures.variances(taylor)) - surface.logLikelihood(1.50, 1.36))
                .isGreaterThan(30);
        assertThat(exact.parameters().get("residualLogLikelihood")
                        - exact.capability(VarianceSurface.class).orElseThrow().logLikelihood(.71, .65))
                .isBetween(2.0, 4.0);
        double limit = taylor.parameters().get("positiveDefiniteLimit");
        assertThat(surface.logLikelihood(Arrays.stream(Fixtures.variances(taylor))
                        .map(variance -> 0.99 * limit * variance)
                        .toArray()))
                .isFinite();
        assertThat(surface.logLikelihood(Arrays.stream(Fixtures.variances(taylor))
                        .map(variance -> 1.01 * limit * variance)
                        .toArray()))
                .isInfinite();
    }

    @Test
    void saysWhenTheTaylorCovarianceIsNotPositiveDefinite() {
        Table alike = Table.of(
                Column.numeric("y", 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 1, 0),
                Column.numeric("g", 1, 1, 1, 1, 1, 1, 2, 2, 3, 3, 4, 5));
        Fit fit =
                Dusky.formula("y ~ (1|g)").family("binomial").method("moments").fit(alike);
        assertThat(Fixtures.warningCodes(fit)).contains("not-positive-definite");
    }

    /**
     * With one count in each level, the variance is the one at which the counts' variance equals their sample variance.
     */
    @ParameterizedTest
    @CsvSource({"reml-taylor, 26", "reml-taylor-1, 26", "moments, 26", "linearised, 27"})
    void countsHaveAClosedForm(String method, int divisor) {
        Table cells = Tables.read(Fixtures.ROOT.resolve("examples/cells.csv"));
        double[] proportions = Arrays.stream(cells.column("survived").numbers())
                .map(count -> count / 400)
                .toArray();
        double h = Vectors.mean(proportions) * (1 - Vectors.mean(proportions));
        Fit fit = Dusky.formula("cbind(survived, placed - survived) ~ (1|dish)")
                .family("binomial")
                .method(method)
                .fit(cells);
        assertThat(Fixtures.variances(fit)[0])
                .isCloseTo(
                        (Vectors.variance(proportions) * 27 / divisor - h / 400) / (h * h * 399 / 400), within(1e-5));
    }

    @Test
    void momentsGiveTheSameForCountsAsForTheirSingleTrials() {
        String method = "moments";
        Table counts = Fixtures.trial().select(IntStream.range(0, 120).toArray());
        double[] trials = counts.column("trials").numbers();
        double[] hits = counts.column("hits").numbers();
        Table single = Fixtures.with(
                counts.select(IntStream.range(0, 120)
                        .flatMap(row -> IntStream.range(0, (int) trials[row]).map(trial -> row))
                        .toArray()),
                Column.numeric(
                        "hit",
                        IntStream.range(0, 120)
                                .boxed()
                                .flatMapToDouble(row -> IntStream.range(0, (int) trials[row])
                                        .mapToDouble(trial -> trial < hits[row] ? 1 : 0))
                                .toArray()));
        Fit fromCounts = Dusky.formula("cbind(hits, trials - hits) ~ arm + (1|subject)")
                .family("binomial")
                .method(method)
                .fit(counts);
        Fit fromTrials = Dusky.formula("hit ~ arm + (1|subject)")
                .family("binomial")
                .method(method)
                .fit(single);
        assertThat(Fixtures.variances(fromCounts)[0]).isCloseTo(Fixtures.variances(fromTrials)[0], within(1e-9));
        assertThat(Fixtures.estimates(fromCounts)).containsExactly(Fixtures.estimates(fromTrials), within(1e-9));
    }

    @Test
    void recoversAnUnbalancedThreeFactorDesign() {
        Random random = new Random(1993);
        double[] deviations = {1, 0.8, 0.6};
        double[][] rows = new double[6000][];
        for (int block = 0; block < 150; block++) {
            double[][] effects = Arrays.stream(deviations)
                    .mapToObj(deviation -> DoubleStream.generate(() -> deviation * random.nextGaussian())
                            .limit(6)
                            .toArray())
                    .toArray(double[][]::new);
            for (int row = 40 * block; row < 40 * block + 40; row++) {
                int[] levels = random.ints(3, 0, 6).toArray();
                int arm = random.nextDouble() < 0.3 ? 1 : 0;
                double probability = 1
                        / (1
                                + Math.exp(0.5
                                        - 1.2 * arm
                                        - effects[0][levels[0]]
                                        - effects[1][levels[1]]
                                        - effects[2][levels[2]]));
                int trials = 1 + random.nextInt(4);
                rows[row] = new double[] {
                    random.doubles(trials)
                            .filter(uniform -> uniform < probability)
                            .count(),
                    trials,
                    arm,
                    6 * block + levels[0],
                    6 * block + levels[1],
                    6 * block + levels[2]
                };
            }
        }
        double[][] columns = Matrices.transpose(rows);
        Table data = Table.of(IntStream.range(0, 6)
                .mapToObj(j ->
                        Column.numeric(List.of("y", "n", "arm", "a", "b", "c").get(j), columns[j]))
                .toList());
        Fit fit = Dusky.formula("cbind(y, n - y) ~ factor(arm) + (1|a) + (1|b) + (1|c)")
                .family("binomial")
                .method("reml-exact")
                .fit(data);
        assertThat(fit.converged()).isTrue();
        assertThat(fit.iterations()).isGreaterThan(1);
        for (int t = 0; t < 3; t++) {
            assertThat(Fixtures.variances(fit)[t])
                    .isCloseTo(
                            deviations[t] * deviations[t],
                            within(3
                                    * fit.randomEffects()
                                            .get(t)
                                            .covarianceStandardErrors()
                                            .orElseThrow()[0][0]));
        }
        Table effects = fit.tables().get("link-effects");
        assertThat(effects.column("estimate").numbers())
                .containsExactly(
                        new double[] {-0.5, 1.2},
                        within(3 * effects.column("standardError").numbers()[1]));
    }

    @Test
    void refusesWhatItCannotFitAndNamesWhatCan() {
        assertThatThrownBy(() -> Dusky.formula("binary ~ x + (1|site)")
                        .family("binomial")
                        .method("reml-exact")
                        .fit(Fixtures.trial()))
                .hasMessageContainingAll("one mean for each cell", "hierarchical", "laplace");
        Table connected = Fixtures.trial()
                .select(IntStream.range(0, 2240).map(row -> row % 320).toArray());
        assertThatThrownBy(() -> Dusky.formula("binary ~ (1|site) + (1|arm)")
                        .family("binomial")
                        .method("moments")
                        .fit(connected))
                .hasMessageContainingAll("2240 rows", "allows 2000");
    }
}
