package dev.dusky.hierarchical;

import dev.dusky.spi.Settings;
import java.util.List;

/** Vonesh and Carter's additive model, in Singh and Wu's form. */
public final class AdditiveEstimator extends MarginalEstimator {
    @Override
    public String name() {
        return "additive";
    }

    @Override
    public String description() {
        return "Marginal model whose shares follow each group's own covariates (Singh and Wu).";
    }

    @Override
    LoadingModel loadings(MarginalProblem problem, List<Unit> start, Settings settings) {
        return new AdditiveLoadings(problem);
    }
}
