package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.LikelihoodRatio;
import dev.dusky.inference.MarginalMeans;
import dev.dusky.inference.Predictions;
import dev.dusky.inference.Scale;
import dev.dusky.inference.Tests;
import dev.dusky.inference.VarianceComponents;
import dev.dusky.io.Tables;
import java.util.List;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;

/** Inference on sleepstudy and cbpp against lme4 1.1-31, lmerTest 3.1-3, glmmTMB 1.1.5 and emmeans 1.8.4. */
class PeerInferenceTest {
    private static final String SLOPES = "Reaction ~ Days + (Days|Subject)";

    private static Table sleep() {
        return Tables.read(Fixtures.reference("sleepstudy"));
    }

    private static Fit herds() {
        return Dusky.formula("cbind(incidence, size - incidence) ~ factor(period) + (1|herd)")
                .family("binomial")
                .fit(Tables.read(Fixtures.reference("cbpp")));
    }

    @Test
    void satterthwaite() {
        Table tests = Tests.coefficients(Dusky.formula(SLOPES).fit(sleep()));
        assertThat(tests.column("statistic").numbers()).containsExactly(new double[] {36.838, 6.7715}, within(1e-3));
        assertThat(tests.column("df").numbers()).containsExactly(new double[] {17, 17}, within(0.01));
        assertThat(tests.column("p").numbers()[1]).isCloseTo(3.264e-6, withinPercentage(0.1));
    }

    @Test
    void gaussianProfiles() {
        assertThat(Fixtures.limits(Intervals.profile(Dusky.formula(SLOPES).fit(sleep()), 0.95)))
                .containsExactly(
                        new double[] {
                            237.681, 265.130, 7.3587, 13.5759, 14.381, 37.716, 3.8012, 8.7534, -0.4815, 0.6850, 22.898,
                            28.858
                        },
                        within(1e-3));
    }

    @Test
    void conditionalModes() {
        Table effects = VarianceComponents.randomEffects(Dusky.formula(SLOPES).fit(sleep()))
                .where("level", "308")
                .where("term", "(Intercept)");
        assertThat(effects.column("estimate").numbers()[0]).isCloseTo(2.2586, within(1e-3));
        assertThat(effects.column("standardDeviation").numbers()[0]).isCloseTo(12.071, within(1e-3));
    }

    @Test
    void predictions() {
        Table rows = Table.of(Column.numeric("Days", 5, 5), Column.text("Subject", "308", "new"));
        assertThat(Predictions.of(Dusky.formula(SLOPES).fit(sleep()), rows, Averaging.CONDITIONAL, Scale.RESPONSE)
                        .table()
                        .column("prediction")
                        .numbers())
                .containsExactly(new double[] {351.995, 303.742}, within(1e-3));
    }

    @Test
    void likelihoodRatioOnTheBoundary() {
        LikelihoodRatio test = Tests.likelihoodRatio(
                Dusky.formula(SLOPES).method("laplace").fit(sleep()),
                Dusky.formula("Reaction ~ Days + (1|Subject)").method("laplace").fit(sleep()));
        assertThat(test.statistic()).isCloseTo(42.139, within(1e-3));
        assertThat(test.degreesOfFreedom()).isEqualTo(2);
        assertThat(test.onBoundary()).isTrue();
        // The mean of the chi-squared tails on 2 and on 1 degree of freedom.
        assertThat(test.p()).isCloseTo((7.07e-10 + Erf.erfc(Math.sqrt(42.139 / 2))) / 2, withinPercentage(0.2));
    }

    @Test
    void binomialProfiles() {
        double[] limits = Fixtures.limits(Intervals.profile(herds(), 0.95));
        limits[8] = Math.log(limits[8]);
        limits[9] = Math.log(limits[9]);
        assertThat(limits)
                .containsExactly(
                        new double[] {
                            -1.9012, -0.9478, -1.6168, -0.4078, -1.8010, -0.5116, -2.5007, -0.8008, -1.0611, 0.0953
                        },
                        within(1e-3));
    }

    @Test
    void periodMeans() {
        Table means = MarginalMeans.of(herds(), List.of("period"), Averaging.ZERO, Scale.LINK)
                .table(0.95);
        assertThat(means.column("estimate").numbers())
                .containsExactly(new double[] {-1.40, -2.39, -2.53, -2.98}, within(0.005));
        assertThat(means.column("standardError").numbers())
                .containsExactly(new double[] {0.232, 0.310, 0.330, 0.430}, within(0.0005));
    }
}
