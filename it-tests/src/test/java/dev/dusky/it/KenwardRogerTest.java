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
import dev.dusky.inference.Averaging;
import dev.dusky.inference.MarginalMeans;
import dev.dusky.inference.Scale;
import dev.dusky.inference.Tests;
import dev.dusky.io.SavedFits;
import dev.dusky.io.Tables;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Kenward and Roger's errors and tests, against dense matrices (oracle/residuals.R), exact tests and SAS. */
class KenwardRogerTest {
    private static final String METHOD = "kenward-roger";

    @Test
    void crossedEffectsWithSerialResidualsMatchDenseMatrices(@TempDir Path folder) {
        Fit fitted = Dusky.formula("y ~ x + factor(t) + (1|item)")
                .residual("ar1(t|s)")
                .degreesOfFreedom(METHOD)
                .fit(ResidualStructureTest.ROWS);
        SavedFits.save(fitted, folder.resolve("fit.json"));
        for (Fit fit : List.of(fitted, SavedFits.load(folder.resolve("fit.json")))) {
            assertThat(Arrays.copyOfRange(Fixtures.standardErrors(fit), 1, 3))
                    .containsExactly(new double[] {0.1705069, 0.4472086}, within(1e-5));
            Table terms = Tests.terms(fit);
            assertThat(terms.column("denominatorDf").numbers())
                    .containsExactly(new double[] {150.7303508, 119.8376276}, within(0.02));
            assertThat(terms.column("statistic").numbers())
                    .containsExactly(new double[] {8.1435244, 0.4520030}, within(1e-3));
        }
    }

    /** With complete data and any covariance, the test of the visits is Hotelling's, on n - q degrees of freedom. */
    @ParameterizedTest
    @ValueSource(ints = {5, 6, 72})
    void completeDataGiveHotellingsTest(int subjects) {
        Table trial = Tables.read(Fixtures.ROOT.resolve("examples/trial.csv"))
                .select(IntStream.range(0, 4 * subjects).toArray());
        double[] scores = trial.column("score").numbers();

        double[][] changes = IntStream.range(0, subjects)
                .mapToObj(s -> IntStream.range(1, 4)
                        .mapToDouble(v -> scores[4 * s + v] - scores[4 * s])
                        .toArray())
                .toArray(double[][]::new);
        RealVector means = new ArrayRealVector(IntStream.range(0, 3)
                .mapToDouble(v -> Arrays.stream(changes)
                        .mapToDouble(change -> change[v])
                        .average()
                        .orElseThrow())
                .toArray());
        double squared = subjects
                * means.dotProduct(MatrixUtils.inverse(new Covariance(changes).getCovarianceMatrix())
                        .operate(means));

        Table terms = Tests.terms(Dusky.formula("score ~ factor(visit)")
                .residual("us(visit|patient)")
                .degreesOfFreedom(METHOD)
                .fit(trial));
        assertThat(terms.column("denominatorDf").numbers()[0]).isCloseTo(subjects - 3, within(0.02));
        assertThat(terms.column("statistic").numbers()[0])
                .isCloseTo(squared * (subjects - 3) / (3.0 * (subjects - 1)), withinPercentage(0.01));
    }

    /**
     * Each visit's mean has a t test on 71 degrees of freedom, whatever the visits' units and however alike they are.
     */
    @ParameterizedTest
    @CsvSource({"1000, 0, true", "1000, 0, false", "1, 30, true", "1, 30, false", "1, 3000, true"})
    void nearlyCollinearParametersKeepTheirDegreesOfFreedom(double unit, double shared, boolean asResidual) {
        Table trial = Tables.read(Fixtures.ROOT.resolve("examples/trial.csv"));
        double[] scores = trial.column("score").numbers();
        double[] changed = IntStream.range(0, scores.length)
                .mapToDouble(row -> (scores[row] + shared * scores[row - row % 4]) * (row % 4 == 3 ? unit : 1))
                .toArray();
        Analysis analysis = asResidual
                ? Dusky.formula("score ~ 0 + factor(visit)").residual("us(visit|patient)")
                : Dusky.formula("score ~ 0 + factor(visit) + us(0 + factor(visit)|patient)")
                        .dispersion("~ 0");
        Fit fit = analysis.fit(Fixtures.with(trial, Column.numeric("score", changed)));
        assertThat(Tests.coefficients(fit).column("df").numbers())
                .containsExactly(new double[] {71, 71, 71, 71}, within(0.1));
    }

    /** A split plot of 72 patients in two arms, at four visits. */
    @Test
    void aBalancedDesignGivesTheAnalysisOfVariance() {
        Table trial = Tables.read(Fixtures.ROOT.resolve("examples/trial.csv"));
        Analysis analysis = Dusky.formula("score ~ arm * factor(visit) + (1|patient)");
        Fit fit = analysis.degreesOfFreedom(METHOD).fit(trial);
        assertThat(Tests.terms(fit).column("denominatorDf").numbers())
                .containsExactly(new double[] {70, 210, 210}, within(0.03));
        assertThat(Fixtures.standardErrors(fit))
                .containsExactly(Fixtures.standardErrors(analysis.fit(trial)), within(1e-8));
    }

    /** A random intercept is compound symmetry, for which the figures are SAS's, as the mmrm project published them. */
    @Test
    void aRandomInterceptMatchesSas() {
        Fit fit = Dusky.formula("FEV1 ~ ARMCD + (1|USUBJID)")
                .degreesOfFreedom(METHOD)
                .fit(Tables.read(Fixtures.reference("fev")));
        Table difference = MarginalMeans.of(fit, List.of("ARMCD"), Averaging.ZERO, Scale.LINK)
                .pairs()
                .table(0.95);
        assertThat(difference.column("standardError").numbers()[0]).isCloseTo(0.79647, within(1e-5));
        assertThat(difference.column("df").numbers()[0]).isCloseTo(177.04, within(0.03));
    }

    /** Separate variances make the comparison of two means Welch's. */
    @Test
    void aDispersionFormulaGivesWelchsDegreesOfFreedom() {
        Table rows = Table.of(
                Column.numeric("y", 1, 2, 6, 10, 30, 20, 0), Column.text("arm", "a", "a", "a", "b", "b", "b", "b"));
        double first = 7.0 / 3;
        double second = 500.0 / 12;
        double welch = Math.pow(first + second, 2) / (first * first / 2 + second * second / 3);
        Fit fit = Dusky.formula("y ~ arm").dispersion("~ arm").fit(rows);
        assertThat(Tests.coefficients(fit).column("df").numbers()[1]).isCloseTo(welch, within(1e-3));
        assertThat(MarginalMeans.of(fit, List.of("arm"), Averaging.ZERO, Scale.LINK)
                        .pairs()
                        .table(0.95)
                        .column("df")
                        .numbers()[0])
                .isCloseTo(welch, within(1e-3));
        assertThat(Tests.terms(fit).column("denominatorDf").numbers()[0]).isCloseTo(welch, within(1e-3));
    }

    @Test
    void otherFitsRefuseItAndNoneGivesNormalTests() {
        Analysis analysis = Dusky.formula("item ~ x + (1|s)");
        Table rows = ResidualStructureTest.ROWS;
        assertThatThrownBy(() ->
                        analysis.method("laplace").degreesOfFreedom(METHOD).fit(rows))
                .hasMessageContaining("restricted likelihood");
        assertThatThrownBy(() ->
                        analysis.family("poisson").degreesOfFreedom(METHOD).fit(rows))
                .hasMessageContaining("for Gaussian models");
        assertThat(Tests.coefficients(analysis.degreesOfFreedom("none").fit(rows))
                        .column("df")
                        .isMissing(0))
                .isTrue();
    }
}
