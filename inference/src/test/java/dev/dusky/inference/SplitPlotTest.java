package dev.dusky.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.numerics.laplace.NormalFit;
import dev.dusky.spi.Settings;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Inference on a balanced split plot, where the analysis of variance gives all in closed form. Each of two arms has
 * three plots, whose means are 4, 6, 11 and 10, 14, 15. Within the plots, the second time less the first is 2, 4, 0
 * and 4, 2, 6. The mean square of the plots within arms is then 2 * 40 / 4 = 20, and the residual one 16 / 2 / 4 = 2.
 */
class SplitPlotTest {
    private static final Table DATA = Table.of(
            Column.numeric("y", 3, 5, 4, 8, 11, 11, 8, 12, 13, 15, 12, 18),
            Column.text("arm", "a", "a", "a", "a", "a", "a", "b", "b", "b", "b", "b", "b"),
            Column.text("time", "s", "t", "s", "t", "s", "t", "s", "t", "s", "t", "s", "t"),
            Column.numeric("plot", 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6));
    private static final Fit FIT = fit("y ~ arm * time + (1|plot)", true);

    /** The 97.5% point of t on 4 degrees of freedom. */
    private static final double T = 2.776445105;

    private static Fit fit(String formula, boolean restricted) {
        return NormalFit.fit("normal", Dusky.formula(formula).design(DATA), Settings.defaults(), restricted);
    }

    /** The terms have the sums of squares 108, 27 and 3. */
    @Test
    void eachTermIsTestedAgainstItsOwnStratum() {
        Table tests = Tests.terms(FIT);
        assertThat(tests.column("statistic").numbers())
                .containsExactly(new double[] {108 / 20.0, 27 / 2.0, 3 / 2.0}, within(1e-3));
        assertThat(tests.column("denominatorDf").numbers()).containsExactly(new double[] {4, 4, 4}, within(1e-3));
    }

    @Test
    void meansAndTheirDifferenceHaveTheExactIntervals() {
        Estimates arms = MarginalMeans.of(FIT, List.of("arm"), Averaging.POPULATION, Scale.RESPONSE);
        double half = T * Math.sqrt(20 / 6.0);
        assertThat(arms.table(0.95).column("lower").numbers())
                .containsExactly(new double[] {7 - half, 13 - half}, within(1e-3));
        assertThat(arms.pairs().table(0.95).column("upper").numbers())
                .containsExactly(new double[] {-6 + T * Math.sqrt(20 / 3.0)}, within(1e-3));
        assertThat(arms.toString()).contains("standardError", "13");
    }

    /** A plot's effect is its mean's departure from its arm's, times 1 - 2 / 20. */
    @Test
    void predictionsShrinkThePlots() {
        assertThat(Predictions.of(FIT, DATA.select(0, 11), Averaging.CONDITIONAL, Scale.RESPONSE)
                        .table()
                        .column("prediction")
                        .numbers())
                .containsExactly(new double[] {6 - 0.9 * 3, 15 + 0.9 * 2}, within(1e-4));
    }

    /** Under ML each stratum has 6 observations. Leaving out a term adds its sum of squares to its own stratum's. */
    @Test
    void theLikelihoodRatioIsThatOfOneStratum() {
        LikelihoodRatio test =
                Tests.likelihoodRatio(fit("y ~ arm + time + (1|plot)", false), fit("y ~ arm * time + (1|plot)", false));
        assertThat(test.statistic()).isCloseTo(6 * Math.log(11 / 8.0), within(1e-6));
    }

    /** In the residual variance v, twice the fall of the profile is 6 (log r + 1 / r - 1), where r = v / (8 / 6). */
    @Test
    void theResidualsProfileIsThatOfItsStratum() {
        List<Interval> intervals = Intervals.profile(fit("y ~ arm * time + (1|plot)", false), 0.8);
        Interval residual = intervals.get(intervals.size() - 1);
        for (double deviation : new double[] {residual.lower(), residual.upper()}) {
            double ratio = deviation * deviation / (8 / 6.0);
            assertThat(6 * (Math.log(ratio) + 1 / ratio - 1)).isCloseTo(1.642374, within(2e-3));
        }
    }

    @Test
    void restrictedFitsWithOtherFixedEffectsAreNotCompared() {
        assertThatThrownBy(() -> Tests.likelihoodRatio(fit("y ~ arm + (1|plot)", true), FIT))
                .isInstanceOfSatisfying(
                        InputException.class,
                        failure -> assertThat(failure.code()).isEqualTo(InputException.Code.NOT_APPLICABLE));
    }
}
