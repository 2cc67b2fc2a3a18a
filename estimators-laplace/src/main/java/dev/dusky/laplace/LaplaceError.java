package dev.dusky.laplace;

import dev.dusky.design.RandomTerm;
import dev.dusky.fit.Warning;
import dev.dusky.internal.text.Names;
import dev.dusky.numerics.laplace.ExactShift;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.mode.Extremes;
import dev.dusky.numerics.mode.RowSurface;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Curvatures;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.spi.IndependentLikelihood;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Estimates how far the exact fit lies from the Laplace one, by the gradient of the {@link LaplaceCorrection}. */
final class LaplaceError {

    /**
     * In large effects. Outcomes are all but certain given effects of this size, and no local correction is a guide.
     */
    private static final double HUGE = 10;

    private LaplaceError() {}

    static Optional<Warning> check(
            Workspace workspace, ParameterLayout layout, Optimum<LaplaceLikelihood.State> optimum) {
        return byCorrection(workspace, layout, optimum).or(() -> bySize(workspace, layout, optimum.at()));
    }

    private static Optional<Warning> bySize(
            Workspace workspace, ParameterLayout layout, LaplaceLikelihood.State state) {
        double[] theta = layout.theta(state.point());
        double[] sizes = layout.covariances.sizes(theta);
        double huge = HUGE * workspace.design.likelihood().predictorScale();
        List<RandomTerm> terms = IntStream.range(0, sizes.length)
                .filter(t -> sizes[t] > huge)
                .mapToObj(workspace.design.randomTerms()::get)
                .toList();
        if (terms.isEmpty()) {
            return Optional.empty();
        }
        workspace.expand(state.effects(), layout.covariances.factors(theta));
        boolean hasRows = workspace.surface.rows().isPresent();
        return hasRows && !Extremes.fillMostLevels(workspace)
                ? Optional.empty()
                : Optional.of(warning(
                        "the effects of " + Names.groups(terms) + " are so large that they all but decide the outcomes",
                        workspace.design.likelihood() instanceof IndependentLikelihood
                                ? advice(workspace)
                                : "Simplify the random terms"));
    }

    private static Warning warning(String finding, String advice) {
        return new Warning(
                "laplace-inaccurate", "The Laplace approximation is poor here: " + finding + ". " + advice + ".");
    }

    private static Optional<Warning> byCorrection(
            Workspace workspace, ParameterLayout layout, Optimum<LaplaceLikelihood.State> optimum) {
        LaplaceLikelihood.State state = optimum.at();
        Curvatures.Covariance covariance = layout.invert(optimum.curvature(), state.point(), optimum.held());
        if (covariance == null
                || workspace.random.terms().isEmpty()
                || !(workspace.surface instanceof RowSurface rows)) {
            return Optional.empty();
        }
        return ExactShift.finding(
                        workspace,
                        layout,
                        state,
                        covariance.matrix(),
                        LaplaceCorrection.gradient(workspace, rows, layout, state))
                .map(finding -> warning(finding, advice(workspace)));
    }

    private static String advice(Workspace workspace) {
        return new QuadratureEstimator().refusal(workspace.design).isEmpty() && workspace.random.kernels.isEmpty()
                ? "Use the method " + QuadratureEstimator.NAME
                : workspace.surface.rows().isPresent()
                        ? "Use the method exact, or ep for a quicker estimate that is near it"
                        : "Use the method exact";
    }
}
