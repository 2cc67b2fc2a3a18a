package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Tests;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A warning or a failure is given when it is true, and only then. */
class DiagnosisTest {
    private final SplittableRandom random = new SplittableRandom(11);

    private static Column column(String name, int rows, IntToDoubleFunction value) {
        return Column.numeric(name, IntStream.range(0, rows).mapToDouble(value).toArray());
    }

    private static Column groups(String name, int rows, int size) {
        return column(name, rows, row -> Math.floorDiv(row, size));
    }

    private double[] normals(int count, double deviation) {
        return DoubleStream.generate(() -> deviation * random.nextGaussian())
                .limit(count)
                .toArray();
    }

    private double binary(double logOdds) {
        return random.nextDouble() < 1 / (1 + Math.exp(-logOdds)) ? 1 : 0;
    }

    /** Under the inverse link, a cell with a tiny mean has a huge coefficient and a huge standard error. */
    @Test
    void aGammaResponseIsNeverCalledSeparated() {
        Table data = Table.of(
                column("y", 40, row -> (row % 2 == 0 ? 1e-4 : 1) * (1 + random.nextDouble())),
                column("a", 40, row -> row % 2),
                groups("g", 40, 4));

        Fit fit = Dusky.formula("y ~ a + (1|g)").family("gamma").link("inverse").fit(data);

        assertThat(Fixtures.warningCodes(fit)).doesNotContain("separation");
        assertThat(1 / fit.fixedEffect("(Intercept)").estimate()).isCloseTo(1.5e-4, within(2e-5));
    }

    /** The groups differ in the first period alone, and agree more than chance would have it in the others. */
    @Test
    void aShareThatRunsToZeroInSomeCellsIsABoundary() {
        Table data = Table.of(
                column("cases", 36, row -> row % 3 == 0 ? 2 + 12 * (row % 2) : 3 - row % 3),
                column("period", 36, row -> row % 3),
                groups("herd", 36, 3));

        Fit fit = Dusky.formula("cbind(cases, 30 - cases) ~ factor(period) + (1|herd)")
                .family("binomial")
                .method("hierarchical")
                .fit(data);

        assertThat(Fixtures.warningCodes(fit)).containsExactly("singular");
        // In the first period a proportion of 8/30 has the variance h (share + (1 - share) / 30) = (6/30)^2.
        double share = (0.04 / (8 / 30.0 * 22 / 30) - 1 / 30.0) / (1 - 1 / 30.0);
        assertThat(fit.tables().get("shares").column("share").numbers())
                .containsExactly(new double[] {share, 0, 0}, within(1e-4));
    }

    /** Rare outcomes in threes: Laplace's variance is about right, but not its intercept. */
    @ParameterizedTest
    @CsvSource({"-2.5, 2.8, 3", "0, 0.5, 40"})
    void laplaceIsCalledInaccurateWhereQuadratureMovesAFixedEffect(double intercept, double deviation, int size) {
        double[] effects = normals(2400 / size, deviation);
        Table data =
                Table.of(column("y", 2400, row -> binary(intercept + effects[row / size])), groups("g", 2400, size));
        Analysis analysis = Dusky.formula("y ~ (1|g)").family("binomial");

        Fit laplace = analysis.fit(data);
        double moved =
                Math.abs(Fixtures.estimates(analysis.method("agq").fit(data))[0] - Fixtures.estimates(laplace)[0])
                        / Fixtures.standardErrors(laplace)[0];

        assertThat(laplace.warnings().stream()
                        .anyMatch(warning -> warning.code().equals("laplace-inaccurate")
                                && warning.message().contains("'(Intercept)'")))
                .isEqualTo(size == 3)
                .isEqualTo(moved > 0.25);
    }

    @Test
    void accurateEstimatesCountAsConvergedThoughTheLogLikelihoodIsRough() {
        Analysis analysis = Dusky.formula(Fixtures.BY_CROSS).family("binomial").method("qmc");

        Fit fit = analysis.option("max-points", "1024").fit(Fixtures.salamander());

        assertThat(Fixtures.warningCodes(fit)).containsExactly("monte-carlo-error");
        assertThat(fit.warnings().get(0).message()).startsWith("The estimates are accurate");
        // The exact variances, within a twentieth of their standard errors.
        assertThat(Fixtures.variances(fit)).containsExactly(new double[] {1.384, 1.238}, within(0.03));
    }

    /** Laplace's highest maximum has a variance in the hundreds, which is no place to start from. */
    @ParameterizedTest
    @CsvSource({"qmc", "agq"})
    void exactMethodsAreNotMisledByAnAbsurdLaplaceFit(String method) {
        Analysis analysis = Dusky.formula("y ~ (1|year) + (1|pair)").family("binomial");
        Table data = Stream.generate(() -> normals(12, 1.2))
                .map(effects -> Table.of(
                        column("y", 240, row -> binary(-2.8 + effects[row / 20])),
                        groups("year", 240, 20),
                        groups("pair", 240, 2)))
                .filter(candidate -> Fixtures.variances(analysis.fit(candidate))[1] > 100)
                .findFirst()
                .orElseThrow();

        Fit contained =
                Dusky.formula("y ~ (1|year)").family("binomial").method("agq").fit(data);
        Fit fit = analysis.method(method)
                .option("points", method.equals("agq") ? "0" : "2048")
                .fit(data);

        assertThat(Fixtures.variances(fit)[1]).isLessThan(20);
        assertThat(fit.logLikelihood().orElseThrow())
                .isGreaterThan(contained.logLikelihood().orElseThrow() - 0.02);
    }

    /** A huge variance for each row mimics any category, and only the approximation rewards that. */
    @Test
    void aMaximumThatOnlyTheApproximationHasIsPassedOver() {
        Table data = Table.of(column("y", 60, row -> row % 3), groups("g", 60, 1));

        Fit fit = Dusky.formula("y ~ (1|g)").family("ordinal").fit(data);

        // At any variance the thresholds can give each category its third, and no likelihood is higher than that.
        assertThat(fit.logLikelihood().orElseThrow()).isCloseTo(60 * Math.log(1 / 3.0), within(1e-4));
        assertThat(Fixtures.warningCodes(fit)).contains("spurious-maximum");
    }

    @Test
    void nonNormalEffectsNeedBlocksAndCompareOnlyOnTheSameOnes() {
        double[] effects = normals(16, 1);
        Table data = Table.of(
                column("y", 48, row -> effects[row / 4] + effects[12 + row % 4] + random.nextGaussian()),
                groups("a", 48, 4),
                column("b", 48, row -> row % 4));
        EffectsDistribution heavy = EffectsDistribution.studentT(4);

        Fit twelveBlocks = Dusky.formula("y ~ (1|a)").effects(heavy).fit(data);
        Fit oneBlock = Dusky.formula("y ~ (1|a) + (1|b)").effects(heavy).fit(data);
        Fit freeTails = Dusky.formula("y ~ (1|a) + (1|b)")
                .effects(EffectsDistribution.studentT())
                .fit(data);

        assertThat(Fixtures.warningCodes(twelveBlocks)).doesNotContain("few-blocks");
        assertThat(Fixtures.warningCodes(oneBlock)).contains("few-blocks");
        // One draw of a scale is likeliest when the scale is certain.
        assertThat(Fixtures.warningCodes(freeTails)).contains("few-blocks", "normal-limit");
        assertThatThrownBy(() -> Tests.likelihoodRatio(twelveBlocks, oneBlock))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("different blocks");
    }
}
