package dev.dusky.hierarchical;

import dev.dusky.design.Design;
import dev.dusky.spi.Option;
import dev.dusky.spi.Settings;
import java.util.List;

/** Singh and Wu's hierarchical covariance model, which is a valid covariance at any parameters. */
public final class HierarchicalEstimator extends MarginalEstimator {
    private static final Option<String> SHARES = Option.choice(
            "shares",
            "whether each term's share of the variance is 'varying' with the mean or 'constant'",
            "varying",
            "constant");

    @Override
    public String name() {
        return "hierarchical";
    }

    @Override
    public String description() {
        return "Marginal model whose effects take shares of the variance (Singh and Wu).";
    }

    @Override
    public int preference(Design design) {
        return 4;
    }

    @Override
    List<Option<?>> ownOptions() {
        return List.of(SHARES);
    }

    @Override
    LoadingModel loadings(MarginalProblem problem, List<Unit> start, Settings settings) {
        return new HierarchicalLoadings(problem, start, settings.get(SHARES).equals("constant"));
    }
}
