package dev.dusky.hierarchical;

import dev.dusky.spi.Option;
import dev.dusky.spi.Settings;
import java.util.List;

/** The conditional model expanded in small effects, and fitted as a marginal one. */
public final class LinearisedEstimator extends MarginalEstimator {
    private static final Option<Integer> ORDER = Option.integer("order", "the order of the expansion, 1 or 2", 1, 1, 2);

    @Override
    public String name() {
        return "linearised";
    }

    @Override
    public String description() {
        return "Marginal model from a Taylor expansion in the effects (Singh and Wu).";
    }

    @Override
    List<Option<?>> ownOptions() {
        return List.of(ORDER);
    }

    @Override
    LoadingModel loadings(MarginalProblem problem, List<Unit> start, Settings settings) {
        return new TaylorLoadings(
                problem.design.randomTerms().size(),
                settings.get(ORDER) == 2,
                problem.design.likelihood().predictorScale());
    }
}
