package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.Fit;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The standard errors and warnings of the exact methods where their differences are hardest to take. */
class ExactErrorsTest {
    private static final int RATERS = 12;
    private static final int ITEMS = 6;
    private static final double[] RATER =
            new SplittableRandom(1).doubles(RATERS, -2, 2).toArray();
    private static final double[] ITEM =
            new SplittableRandom(2).doubles(ITEMS, -2, 2).toArray();

    private static Table crossed(IntToDoubleFunction response) {
        int rows = RATERS * ITEMS;
        return Table.of(
                Column.numeric(
                        "rater",
                        IntStream.range(0, rows)
                                .mapToDouble(row -> row % RATERS)
                                .toArray()),
                Column.numeric(
                        "item",
                        IntStream.range(0, rows)
                                .mapToDouble(row -> Math.floorDiv(row, RATERS))
                                .toArray()),
                Column.numeric(
                        "y", IntStream.range(0, rows).mapToDouble(response).toArray()));
    }

    /**
     * With next to no noise the effects are known but for their means. For variances u and v with m and n levels, the
     * log-likelihood is -((m - 1) log u + S / u + (n - 1) log v + T / v + log(u / m + v / n)) / 2, where S and T are
     * the effects' sums of squares.
     */
    @ParameterizedTest
    @CsvSource({"qmc, poisson", "qmc, gamma", "mcml, poisson", "mcml, gamma"})
    void wellDeterminedCrossedEffectsHaveTheErrorsOfKnownOnes(String method, String family) {
        SplittableRandom random = new SplittableRandom(3);
        Fit fit = Dusky.formula("y ~ (1|rater) + (1|item)")
                .family(family)
                .method(method)
                .fit(crossed(row -> Math.rint(
                        Math.exp(11 + RATER[row % RATERS] + ITEM[row / RATERS] + 0.005 * random.nextGaussian()))));
        double[] variances = Fixtures.variances(fit);
        double ofMean = variances[0] / RATERS + variances[1] / ITEMS;
        double raters = information(RATER, variances[0], ofMean);
        double items = information(ITEM, variances[1], ofMean);
        double link = -0.5 / (RATERS * ITEMS * ofMean * ofMean);
        double determinant = raters * items - link * link;
        assertThat(Fixtures.standardErrors(fit)[0]).isCloseTo(Math.sqrt(ofMean), withinPercentage(1));
        assertThat(varianceError(fit, 0)).isCloseTo(Math.sqrt(items / determinant), withinPercentage(1));
        assertThat(varianceError(fit, 1)).isCloseTo(Math.sqrt(raters / determinant), withinPercentage(1));
    }

    private static double information(double[] effects, double variance, double ofMean) {
        double mean = Arrays.stream(effects).average().orElseThrow();
        double squares =
                Arrays.stream(effects).map(effect -> Math.pow(effect - mean, 2)).sum();
        return squares / Math.pow(variance, 3)
                - (effects.length - 1) / (2 * variance * variance)
                - 0.5 / Math.pow(effects.length * ofMean, 2);
    }

    private static double varianceError(Fit fit, int term) {
        return fit.randomEffects().get(term).covarianceStandardErrors().orElseThrow()[0][0];
    }

    /** An item whose counts are all zero says nothing of the raters, so its rows may as well be left out. */
    @ParameterizedTest
    @ValueSource(strings = {"agq", "ep", "qmc"})
    void aSeparatedEffectLeavesTheVariancesErrorAsItIs(String method) {
        Table rows = crossed(row ->
                row / RATERS == 5 ? 0 : Math.rint(Math.exp(1 + RATER[row % RATERS] + ITEM[row / RATERS] / 4)));
        Analysis analysis =
                Dusky.formula("y ~ factor(item) + (1|rater)").family("poisson").method(method);
        Fit whole = analysis.fit(rows);
        assertThat(Fixtures.warningCodes(whole)).containsExactly("separation", "few-groups");
        assertThat(varianceError(whole, 0))
                .isCloseTo(varianceError(analysis.fit(rows.where("item < 5")), 0), withinPercentage(2));
    }

    /** By a grid, the profile in the standard deviation is -4.794 at 3, -4.736 at 6, and -4.7225 from 24 to 150. */
    @Test
    void aLikelihoodThatLevelsOffIsWarnedOf() {
        Table rows = Table.of(
                Column.numeric("g", 1, 2, 2, 3, 3, 4, 5, 5, 6, 7, 8),
                Column.numeric("x", 0.1, 0.24, -0.17, 0.55, 1.29, -1.26, 0.7, -0.96, -0.1, 0.9, 1.01),
                Column.numeric("y", 0, 1, 1, 0, 1, 0, 1, 0, 1, 1, 1));
        assertThat(Fixtures.warningCodes(Dusky.formula("y ~ x + (1|g)")
                        .family("binomial")
                        .method("exact")
                        .fit(rows)))
                .contains("vast-variance");
    }

    @Test
    void aTWithNoScaleHasNoDegreesOfFreedom() {
        Fit fit = Dusky.formula("y ~ (1|rater)")
                .effects(EffectsDistribution.parse("rater=t"))
                .method("mcml")
                .fit(crossed(row -> ITEM[(row + row / RATERS) % ITEMS]));
        assertThat(Fixtures.warningCodes(fit)).contains("singular", "normal-limit");
    }
}
