package org.example.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.contracts.EstimatorContract;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.spi.Estimator;
import org.junit.jupiter.api.Test;

class RobustGlmTest extends EstimatorContract {
    private static final Analysis POISSON =
            Dusky.formula("y ~ x + (1|g)").family("poisson").method("glm-robust");

    @Override
    protected Estimator estimator() {
        return new RobustGlm();
    }

    @Override
    protected boolean predictsEffects() {
        return false;
    }

    // m <- glm(y ~ x, poisson, control = list(epsilon = 1e-14))
    // s <- rowsum(model.matrix(m) * resid(m, "response"), g)
    // sqrt(diag(vcov(m) %*% crossprod(s) %*% vcov(m)))
    @Test
    void agreesWithR() {
        Fit fit = POISSON.fit(Counts.TABLE);
        assertThat(fit.fixedEffects().stream().mapToDouble(Estimate::estimate).toArray())
                .containsExactly(new double[] {0.5538118901, 0.4351011215}, within(1e-8));
        assertThat(fit.fixedEffects().stream()
                        .mapToDouble(effect -> effect.standardError().orElseThrow())
                        .toArray())
                .containsExactly(new double[] {0.4371366424, 0.0597987269}, within(1e-7));
    }

    @Test
    void marksAFitThatRanOutOfSteps() {
        assertThat(POISSON.option("scoring-steps", "1").fit(Counts.TABLE).converged())
                .isFalse();
    }
}
