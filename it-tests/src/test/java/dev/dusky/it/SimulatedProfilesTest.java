package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Table;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.Fit;
import dev.dusky.fit.VarianceSurface;
import dev.dusky.inference.Interval;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.Profiles;
import dev.dusky.io.Tables;
import dev.dusky.report.FitReport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Profiles of fits by qmc, against the plain sums of the scripts in oracle, and against quadrature. */
class SimulatedProfilesTest {
    private static final Path ORACLE = Fixtures.TRIAL.getParent();
    private static final Table CROSSED = Tables.read(ORACLE.resolve("crossed-blocks.csv"));
    private static final Table OUTLYING = Tables.read(ORACLE.resolve("outlying-groups.csv"));
    private static final Analysis RATING = Dusky.formula("cbind(y, 2 - y) ~ x + (1|rater) + (1|item)")
            .family("binomial")
            .method("qmc");
    private static final Analysis GROUPS = Dusky.formula("y ~ 1 + (1|g)").method("qmc");

    /** From crossed-profiles.R. The standard errors are 0.3 and more, so this is a fiftieth of one. */
    @Test
    void crossedEffectsMatchPlainSums() {
        assertThat(limits(RATING.fit(CROSSED)))
                .containsExactly(
                        new double[] {-1.3752, -0.1574, 0.8932, 2.4483, 0.8661, 1.945, 0, 1.1631}, within(6e-3));
    }

    /** From effects-profiles.R. */
    @Test
    void aMixturesSeparationIsMaximisedOver() {
        assertThat(limits(GROUPS.effects(EffectsDistribution.mixture(0.3)).fit(OUTLYING)))
                .containsExactly(new double[] {5.5497, 6.8552, 0.372, 1.3875, 0.7361, 1.2055}, within(3e-3));
    }

    /** The upper limits lie where the t is the normal, and the scale's lower one at about one degree of freedom. */
    @Test
    void soAreTheDegreesOfFreedom() {
        assertThat(limits(GROUPS.effects(EffectsDistribution.studentT()).fit(OUTLYING)))
                .containsExactly(new double[] {4.5677, 6.6459, 0.1421, 2.5188, 0.7343, 1.1979}, within(3e-3));
    }

    @ParameterizedTest
    @CsvSource({
        "poisson, attacks ~ arm + (1|clinic), 0.003",
        "negative-binomial, attacks ~ 1 + (1|clinic), 0.003",
        "poisson, attacks ~ arm + (1|clinic), 0.0002"
    })
    void theyMatchQuadraturesToTheTolerance(String family, String formula, double tolerance) {
        Table visit = Tables.read(Fixtures.ROOT.resolve("examples/trial.csv")).where("visit", "1");
        Analysis analysis = Dusky.formula(formula).family(family);
        List<Interval> exact =
                Intervals.profile(analysis.method("agq").option("points", "25").fit(visit), 0.9);
        List<Interval> simulated = Intervals.profile(
                analysis.method("qmc")
                        .option("tolerance", Double.toString(tolerance))
                        .fit(visit),
                0.9);
        for (int j = 0; j < exact.size(); j++) {
            Interval expected = exact.get(j);
            // Three times the error aimed for, with the width standing for 3.3 standard errors.
            double allowed = 2
                    * tolerance
                    * Math.min(expected.upper() - expected.lower(), 4 * expected.estimate() * expected.estimate() + 1);
            assertThat(simulated.get(j).lower()).isCloseTo(expected.lower(), within(allowed));
            assertThat(simulated.get(j).upper()).isCloseTo(expected.upper(), within(allowed));
        }
    }

    /** With no variance in the slopes the correlation is idle, so no value of it can be ruled out. */
    @Test
    void aCorrelationIsFreeIfItsVarianceMayBeZero() {
        List<Interval> intervals = Intervals.profile(
                Dusky.formula("y ~ x + (x|g)")
                        .family("poisson")
                        .method("qmc")
                        .fit(Tables.read(ORACLE.resolve("slight-slopes.csv"))),
                0.95);
        assertThat(intervals.get(3).lower()).isZero();
        assertThat(Fixtures.limits(intervals.subList(4, 5))).containsExactly(-1, 1);
    }

    @Test
    void aLimitWithTooLargeAnErrorIsMissingAndSaysWhy() throws IOException {
        Run run = Tabulated.run(
                Files.readString(Fixtures.SALAMANDER),
                "fit",
                Fixtures.BY_CROSS,
                "--family binomial --where experiment=1 --method qmc --option proposal=prior --option points=512"
                        + " --intervals profile --format json");
        assertThat(run.json()
                        .at("/intervals/rows")
                        .valueStream()
                        .map(row -> row.get("upper").isNumber()))
                .hasSize(6)
                .containsOnly(false);
        assertThat(run.err()).contains("A profile limit of 'crossRR' is missing: with 512 points");
    }

    @Test
    void curvesAndSurfaceAreQuadratures() {
        Analysis analysis = Dusky.formula("cbind(y, 2 - y) ~ x + (1|item)").family("binomial");
        VarianceSurface exact = Profiles.of(
                        analysis.method("agq").option("points", "25").fit(CROSSED))
                .varianceSurface();
        Fit fit = analysis.method("qmc").fit(CROSSED);
        Profiles profiles = Profiles.of(fit);
        Table curve = profiles.curves().where("quantity", "item sd (Intercept)");
        assertThat(curve.rowCount()).isGreaterThan(7);
        double top = exact.logLikelihood(Fixtures.variances(fit));
        for (int row = 0; row < curve.rowCount(); row++) {
            double variance = Math.pow(curve.column("value").numbers()[row], 2);
            assertThat(curve.column("deviance").numbers()[row])
                    .isCloseTo(2 * (top - exact.logLikelihood(variance)), within(0.1));
            assertThat(profiles.varianceSurface().logLikelihood(variance))
                    .isCloseTo(exact.logLikelihood(variance), within(0.05));
        }
    }

    @Test
    void aReportDrawsCurvesOnlyIfTheyAreCheap() {
        assertThat(FitReport.of(GROUPS.effects(EffectsDistribution.mixture(0.3)).fit(OUTLYING))
                        .html())
                .contains("Profiles")
                .doesNotContain("The curves are left out");
        Fit dear = Dusky.formula(Fixtures.BY_CROSS)
                .family("binomial")
                .method("qmc")
                .option("proposal", "prior")
                .option("points", "512")
                .fit(Fixtures.salamander(1));
        assertThat(FitReport.of(dear).html())
                .contains("The curves are left out")
                .doesNotContain("Profile log-likelihood");
    }

    @Test
    void aPenalisedFitIsRefused() {
        Fit fit = RATING.option("penalty", "2.5").option("points", "256").fit(CROSSED);
        assertThatThrownBy(() -> limits(fit)).hasMessageContaining("qmc cannot be profiled. It is penalised");
    }

    private static double[] limits(Fit fit) {
        return Fixtures.limits(Intervals.profile(fit, 0.95));
    }
}
