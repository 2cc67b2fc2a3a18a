package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.numerics.effects.CovarianceParameters;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.mode.WorkingModel;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.normal.LinearMixedModel;
import dev.dusky.numerics.optimise.Evaluation;
import dev.dusky.numerics.optimise.Objective;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Exact gradients against central differences of the values. */
class GradientTest {
    private static Workspace workspace(String family, String link, String formula) {
        return new Workspace(
                Dusky.formula(formula).family(family).link(link).weights("w").design(Fixtures.trial()),
                Settings.defaults());
    }

    private static double[] shaken(double[] values) {
        Random random = new Random(1);
        return Arrays.stream(values)
                .map(value -> 0.4 * value + 0.1 * random.nextDouble())
                .toArray();
    }

    private static <E extends Evaluation> void assertExactGradient(Objective<E> objective, E at) {
        for (int j = 0; j < at.point().length; j++) {
            double[] up = at.point().clone();
            double[] down = at.point().clone();
            up[j] += 1e-5;
            down[j] -= 1e-5;
            double difference = (objective.evaluate(up, at, false).value()
                            - objective.evaluate(down, at, false).value())
                    / 2e-5;
            assertThat(at.gradient()[j])
                    .as(objective.parameters().get(j).name())
                    .isCloseTo(difference, within(1e-5 * (1 + Math.abs(difference))));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            binomial; logit; binary ~ x + (x + z | site) + (x | rater)
            binomial; probit; cbind(hits, trials - hits) ~ x + (1 | site/subject) + (0 + x | rater)
            binomial; cloglog; binary ~ arm + diag(x | site)
            binomial; log; cbind(rare, trials - rare) ~ x + (1 | site)
            binomial; identity; cbind(hits + 4, trials - hits + 4) ~ x + (1 | site)
            binomial; cauchit; cbind(hits, trials - hits) ~ x + (x | site)
            gaussian; log; normal ~ x + (x | site)
            gaussian; sqrt; normal ~ x + (1 | site) + (1 | rater)
            gaussian; inverse; normal ~ x + (1 | site)
            poisson; log; count ~ offset(log(z)) + (x | site) + (1 | rater)
            poisson; sqrt; large ~ x + (1 | site)
            poisson; identity; large ~ x + (1 | site)
            gaussian; identity; normal ~ x + (x | site)
            negative-binomial; log; I(large * spread) ~ x + ar1(0 + factor(visit) | site)
            gamma; inverse; positive ~ x + (1 | rater)
            poisson; log; count ~ x + gau(0 + numFactor(x, z) | subject) + (x | subject)
            binomial; logit; binary ~ x + mat(0 + numFactor(x, z) | site) + exp(0 + numFactor(visit, z) | rater)
            negative-binomial; log; I(large * spread) ~ x + ou(0 + z | site) + (1 | rater)
            poisson; log; count ~ x + ou(0 + z | I(x * 0))
            ordinal; logit; grade ~ x + ar1(0 + factor(visit, levels = 1:200) | site)
            cox; log; Surv(time, status) ~ x + gau(0 + visit | site) + ou(0 + visit | rater)
            beta; probit; fraction ~ x + cs(0 + arm | site)
            ordinal; cloglog; grade ~ x + (x | site) + (1 | rater)
            cox; log; Surv(time, status) ~ x + strata(sex) + (x | site) + (1 | rater)
            cox; log; Surv(time - 3 * visit, time, status) ~ x + strata(sex) + (x | site) + (1 | rater)
            """)
    void laplace(String family, String link, String formula) {
        Workspace workspace = workspace(family, link, formula);
        LaplaceLikelihood likelihood = new LaplaceLikelihood(workspace, null);
        assertExactGradient(
                likelihood,
                likelihood.evaluate(
                        workspace.start(workspace.startingParameters(false)),
                        shaken(likelihood.layout.covariances.start())));
    }

    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, true", "false, false"})
    void linearMixedModel(boolean restricted, boolean freeScale) {
        assertExactLinear("(x + z | site) + (x | rater) + (1 | subject)", restricted, freeScale);
        assertExactLinear(
                "gau(0 + numFactor(x, z) | site) + (x | rater) + ou(0 + z | I(x * 0))", restricted, freeScale);
    }

    private static void assertExactLinear(String terms, boolean restricted, boolean freeScale) {
        Workspace workspace = workspace("gaussian", "identity", "normal ~ x + arm + " + terms);
        WorkingModel model = new WorkingModel(
                workspace,
                workspace.start(new double[1]),
                workspace.random.zeros(),
                workspace.surface.projectCurvature());
        LinearMixedModel likelihood =
                new LinearMixedModel(model, new CovarianceParameters(workspace.random, 1), restricted, freeScale);
        assertExactGradient(
                likelihood, likelihood.evaluate(shaken(likelihood.covariances().start()), true));
    }

    @ParameterizedTest
    @CsvSource({"3, efron", "40, efron", "40, breslow", "1000, efron"})
    void laplaceThroughKnots(String knots, String ties) {
        Workspace workspace = new Workspace(
                Dusky.formula("Surv(start, time, status) ~ x + offset(start / 3) + strata(sex) + (x|site) +"
                                + " (1|subject)")
                        .family("cox")
                        .weights("w")
                        .option("ties", ties)
                        .design(IntervalCoxTest.entering()),
                Settings.defaults().withOptions(Map.of("knots", knots)));
        assertThat(workspace.pattern.border()).isPresent();
        LaplaceLikelihood likelihood = new LaplaceLikelihood(workspace, null);
        assertExactGradient(
                likelihood,
                likelihood.evaluate(workspace.start(new double[0]), shaken(likelihood.layout.covariances.start())));
    }
}
