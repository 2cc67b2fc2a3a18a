package dev.dusky.numerics.mixed;

import dev.dusky.InputException;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.internal.Vectors;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.Settings;
import java.util.Arrays;

/** Fits a linear normal model, whose working model is the model itself, by maximum likelihood or REML. */
public final class NormalFit {
    private NormalFit() {}

    public static boolean applies(Design design) {
        return design.likelihood() instanceof IndependentLikelihood rows && rows.isLinearNormal();
    }

    public static Fit fit(String method, Design design, Settings settings, boolean restricted) {
        Workspace workspace = new Workspace(design, settings);
        Effects start = workspace.start(workspace.startingParameters(true));
        RowSurface surface = (RowSurface) workspace.surface;
        double logWeights = Arrays.stream(surface.weights()).map(Math::log).sum();
        LinearMixedModel likelihood = new LinearMixedModel(
                new WorkingModel(workspace, start, workspace.random.zeros(), surface.projectCurvature()),
                relativeCovariances(workspace),
                restricted,
                true);
        Optimum<LinearMixedModel.State> optimum = NewtonMaximiser.maximise(
                likelihood, likelihood.approach(first(likelihood)), NewtonMaximiser.TOLERANCE, false);
        LinearMixedModel.State state = optimum.at();
        Fit.Builder fit = Fit.builder(method, design).iterations(optimum.steps());
        if (restricted) {
            fit.restrictedLogLikelihood(state.value() + logWeights / 2);
        } else {
            fit.logLikelihood(state.value() + logWeights / 2);
        }
        double totalVariance = Math.exp(design.likelihood().parameters().get(0).start());
        optimum.failure()
                .ifPresent(cause -> fit.notConverged(
                        state.scale() < 1e-9 * totalVariance
                                ? "the effects reproduce the response, which leaves no residual variance"
                                : cause));
        likelihood.report(fit, state, likelihood.averageInformation(state), optimum.held());
        return fit.build();
    }

    /** Covariances relative to a free scale, in units of a typical row's standard deviation on the present surface. */
    public static CovarianceParameters relativeCovariances(Workspace workspace) {
        RowSurface surface = (RowSurface) workspace.surface;
        // Rounding error in the predictor is all that an exact fit leaves.
        double[] weighted = workspace.scratch;
        surface.curvatureTimes(workspace.predictor, weighted);
        if (surface.pearson() <= 1e-27 * Vectors.dot(weighted, workspace.predictor)) {
            throw new InputException("The fixed effects reproduce the response '"
                    + workspace.design.response().label() + "' exactly, which leaves no variance to estimate.");
        }
        return new CovarianceParameters(workspace.random, 1 / Math.sqrt(Vectors.mean(surface.weights())));
    }

    private static LinearMixedModel.State first(LinearMixedModel likelihood) {
        LinearMixedModel.State state =
                likelihood.evaluate(likelihood.covariances().start(), true);
        if (state == null) {
            throw new InputException(
                    "The mixed-model equations cannot be solved. Check for extreme weights or values.");
        }
        return state;
    }
}
