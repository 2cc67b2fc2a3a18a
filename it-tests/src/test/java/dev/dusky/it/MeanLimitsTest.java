package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Estimates;
import dev.dusky.inference.MarginalMeans;
import dev.dusky.inference.Predictions;
import dev.dusky.inference.Scale;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Limits of means stay in the response's range. Expected values are closed forms or printed by oracle/means.R. */
class MeanLimitsTest {
    private static final double NORMAL = 1.959963985;
    private static final Fit COUNTS =
            Dusky.formula("k ~ trt + (1|g)").family("poisson").fit(NestedFactorsTest.DATA);

    private static double first(Table table, String column) {
        return table.column(column).numbers()[0];
    }

    private static Table overall(String family, String link, double level, double... responses) {
        Fit fit = Dusky.formula("y ~ 1").family(family).link(link).fit(Table.of(Column.numeric("y", responses)));
        return MarginalMeans.of(fit, List.of(), Averaging.POPULATION, Scale.RESPONSE)
                .table(level);
    }

    @Test
    void atZeroEffectsTheyAreThoseOfEmmeansAndContrastsStaySymmetric() {
        Estimates means = MarginalMeans.of(COUNTS, List.of("trt"), Averaging.ZERO, Scale.RESPONSE);
        assertThat(first(means.table(0.95), "lower")).isCloseTo(0.100705022, within(1e-4));
        assertThat(first(means.table(0.95), "upper")).isCloseTo(0.91645029, within(1e-4));
        Table pairs = means.pairs().table(0.95);
        assertThat(first(pairs, "lower") + first(pairs, "upper"))
                .isCloseTo(2 * (0.30379458 - 0.25957610), within(1e-4));
    }

    @Test
    void predictionsFollowTheSameRule() {
        Table rows = NestedFactorsTest.DATA;
        Table zero = Predictions.of(COUNTS, rows, Averaging.ZERO, Scale.RESPONSE, 0.95)
                .table();
        assertThat(zero.columnNames()).containsExactly("prediction", "standardError", "lower", "upper");
        assertThat(first(zero, "lower")).isCloseTo(0.100705022, within(1e-4));
        assertThat(first(zero, "upper")).isCloseTo(0.91645029, within(1e-4));
        Table own = Predictions.of(COUNTS, rows, Averaging.CONDITIONAL, Scale.RESPONSE, 0.9)
                .table();
        double ratio = Math.exp(1.644853627 * first(own, "standardError") / first(own, "prediction"));
        assertThat(first(own, "lower")).isCloseTo(first(own, "prediction") / ratio, within(1e-7));
        assertThat(first(own, "upper")).isCloseTo(first(own, "prediction") * ratio, within(1e-7));
    }

    @ParameterizedTest
    @CsvSource({"laplace", "pql-reml", "hierarchical", "reml-taylor"})
    void populationProbabilitiesAreSymmetricInTheLogit(String method) {
        Fit fit = Dusky.formula(Fixtures.BY_CROSS)
                .family("binomial")
                .method(method)
                .fit(Fixtures.salamander(1));
        Table means = MarginalMeans.of(fit, List.of("cross"), Averaging.POPULATION, Scale.RESPONSE)
                .table(0.95);
        double mean = first(means, "estimate");
        double ratio = Math.exp(NORMAL * first(means, "standardError") / (mean * (1 - mean)));
        assertThat(first(means, "lower")).isCloseTo(1 / (1 + (1 - mean) / mean * ratio), within(1e-7));
        assertThat(first(means, "upper")).isCloseTo(1 / (1 + (1 - mean) / mean / ratio), within(1e-7));
    }

    @Test
    void theyAreCutWhereTheLinkDoesNotKeepThemInside() {
        // A Poisson mean of 1/4 from four counts has standard error 1/4, and so has its square root.
        Table identity = overall("poisson", "identity", 0.95, 0, 0, 0, 1);
        assertThat(first(identity, "lower")).isZero();
        assertThat(first(identity, "upper")).isCloseTo(0.25 + NORMAL / 4, within(1e-4));
        Table root = overall("poisson", "sqrt", 0.99, 0, 0, 0, 1);
        assertThat(first(root, "lower")).isZero();
        assertThat(first(root, "upper")).isCloseTo(Math.pow(0.5 + 2.5758293 / 4, 2), within(1e-4));
        // The logarithm of a proportion p of n has variance (1 - p) / (n p).
        Table risk = overall("binomial", "log", 0.95, 1, 1, 1, 0);
        assertThat(first(risk, "lower")).isCloseTo(0.75 * Math.exp(-NORMAL / Math.sqrt(12)), within(1e-4));
        assertThat(first(risk, "upper")).isOne();
    }

    @ParameterizedTest
    @CsvSource({"1", "1e9"})
    void theInverseLinkHasNoUpperLimitWhenItsOwnReachesZero(double unit) {
        Table table = overall("gamma", "inverse", 0.95, 0.01 * unit, 0.09 * unit, 5.9 * unit);
        assertThat(first(table, "estimate")).isCloseTo(2 * unit, withinPercentage(0.01));
        assertThat(first(table, "lower"))
                .isCloseTo(
                        2 * unit / (1 + NORMAL * first(table, "standardError") / (2 * unit)), withinPercentage(0.01));
        assertThat(first(table, "upper")).isEqualTo(Double.POSITIVE_INFINITY);
    }

    /** With two categories the expected position is one more than a probability, here 1/5 of five. */
    @Test
    void anExpectedPositionStaysBetweenTheCategories() {
        Table table = overall("ordinal", "logit", 0.95, 1, 1, 1, 1, 2);
        double ratio = Math.exp(NORMAL * Math.sqrt(1.25));
        assertThat(first(table, "lower")).isCloseTo(1 + 1 / (1 + 4 * ratio), within(1e-5));
        assertThat(first(table, "upper")).isCloseTo(1 + 1 / (1 + 4 / ratio), within(1e-5));
    }

    @Test
    void aProbabilityThatRoundsToOneKeepsItsUncertainty() {
        Fit fit = Dusky.formula("binary ~ x").family("binomial").fit(Fixtures.trial());
        Table far = Table.of(Column.numeric("x", 60 / fit.fixedEffect("x").estimate()));
        Table link =
                Predictions.of(fit, far, Averaging.ZERO, Scale.LINK, 1 - 1e-9).table();
        Table response = Predictions.of(fit, far, Averaging.ZERO, Scale.RESPONSE, 1 - 1e-9)
                .table();
        assertThat(first(response, "prediction")).isOne();
        assertThat(first(response, "lower"))
                .isLessThan(1)
                .isCloseTo(1 / (1 + Math.exp(-first(link, "lower"))), within(1e-12));
    }
}
