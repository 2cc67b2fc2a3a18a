package dev.dusky.pql;

import dev.dusky.InputException;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.numerics.mixed.CovarianceParameters;
import dev.dusky.numerics.mixed.Effects;
import dev.dusky.numerics.mixed.LinearMixedModel;
import dev.dusky.numerics.mixed.ModeFinder;
import dev.dusky.numerics.mixed.NormalFit;
import dev.dusky.numerics.mixed.RowSurface;
import dev.dusky.numerics.mixed.WorkingModel;
import dev.dusky.numerics.mixed.Workspace;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.spi.MeanVarianceDensity;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Alternates the joint mode of the effects with the variances of the working model there, until neither moves. */
final class QuasiLikelihoodFit {

    private static final double MODE_TOLERANCE = 1e-9;

    private final Workspace workspace;
    private final VarianceStep step;
    private final boolean freeScale;
    private final Effects plain;
    private final CovarianceParameters covariances;
    private final boolean hasShapes;

    /** One round's working model and estimates, and Pearson's statistic at its mode. */
    private record Round(
            LinearMixedModel model, Optimum<LinearMixedModel.State> optimum, double pearson, boolean modeFound) {
        Effects effects() {
            return model.model().effects(optimum.at().solution());
        }
    }

    QuasiLikelihoodFit(Workspace workspace, VarianceStep step, boolean freeScale) {
        this.workspace = workspace;
        this.step = step;
        this.freeScale = freeScale;
        hasShapes = ShapeLikelihood.indices(workspace).length > 0;
        plain = workspace.start(workspace.startingParameters(true));
        useExpectedCurvature();
        covariances = freeScale
                ? NormalFit.relativeCovariances(workspace)
                : new CovarianceParameters(
                        workspace.random, workspace.design.likelihood().predictorScale());
    }

    static boolean hasVarianceFunction(Workspace workspace) {
        return workspace.surface instanceof RowSurface rows && rows.density() instanceof MeanVarianceDensity;
    }

    Fit run(String method) {
        Round round = round(plain, covariances.start());
        if (round == null) {
            throw new InputException("The model cannot be fitted: " + workspace.modeFailure() + ".");
        }
        int modeFailures = 0;
        for (int count = 1; count < step.mostRounds(); count++) {
            Effects effects = round.effects();
            Optional<double[]> reshaped = hasShapes
                    ? ShapeLikelihood.improve(
                            workspace,
                            round.model().predictorVariances(round.optimum().at()),
                            effects.parameters())
                    : Optional.empty();
            Round next = round(
                    reshaped.map(effects::withParameters).orElse(effects),
                    round.optimum().at().point());
            modeFailures += next == null || next.modeFound() ? 0 : 1;
            if (next == null || modeFailures > 3) {
                return report(method, round, count, Optional.of(workspace.modeFailure()));
            }
            round = next;
            if (round.modeFound() && round.optimum().steps() == 0 && reshaped.isEmpty()) {
                return report(method, round, count + 1, round.optimum().failure());
            }
        }
        return report(
                method,
                round,
                step.mostRounds(),
                Optional.of("the variances were still changing after " + step.mostRounds() + " rounds"));
    }

    private @Nullable Round round(Effects start, double[] theta) {
        double[][][] factors = covariances.factors(theta);
        ModeFinder.JointMode mode = ModeFinder.joint(
                workspace, factors, MODE_TOLERANCE, start, plain.withParameters(start.parameters()), plain);
        useExpectedCurvature();
        double pearson = workspace.surface instanceof RowSurface rows ? rows.pearson() : 0;
        LinearMixedModel model = new LinearMixedModel(
                new WorkingModel(workspace, mode.effects(), factors, workspace.surface.projectCurvature()),
                covariances,
                step.isRestricted(),
                freeScale);
        LinearMixedModel.State state = model.evaluate(theta, true);
        return state == null ? null : new Round(model, step.estimate(model, state), pearson, mode.found());
    }

    private Fit report(String method, Round round, int rounds, Optional<String> failure) {
        FitBuilder fit =
                Fit.builder(method, workspace.design, workspace.settings).iterations(rounds);
        failure.ifPresent(fit::notConverged);
        step.report(fit, round.model(), round.optimum());
        double residualCount = round.model().degreesOfFreedom()
                - IntStream.range(0, workspace.random.terms().size())
                        .mapToDouble(t ->
                                round.model().effectiveCount(round.optimum().at(), t))
                        .sum();
        if (!freeScale && hasVarianceFunction(workspace) && residualCount > 0) {
            fit.parameter("residualDispersion", round.pearson() / residualCount);
        }
        return fit.build();
    }

    /** Schall's weights are those of Fisher scoring. */
    private void useExpectedCurvature() {
        if (workspace.surface instanceof RowSurface rows) {
            rows.useExpectedCurvature();
        }
    }
}
