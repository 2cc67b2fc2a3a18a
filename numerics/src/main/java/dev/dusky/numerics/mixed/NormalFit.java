package dev.dusky.numerics.mixed;

import dev.dusky.InputException;
import dev.dusky.design.Design;
import dev.dusky.fit.DegreesOfFreedom;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.internal.Lazy;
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
        LinearMixedModel likelihood = likelihood(design, settings, restricted);
        double logWeights = Arrays.stream(((RowSurface) likelihood.model().workspace.surface).weights())
                .map(Math::log)
                .sum();
        Optimum<LinearMixedModel.State> optimum = NewtonMaximiser.maximise(
                likelihood, likelihood.approach(first(likelihood)), NewtonMaximiser.TOLERANCE, false);
        LinearMixedModel.State state = optimum.at();
        FitBuilder fit = Fit.builder(method, design, settings).iterations(optimum.steps());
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
        // The workspace is made again if it is wanted, so that the fit does not keep it alive.
        double[] theta = state.point();
        boolean[] held = optimum.held();
        Lazy<DegreesOfFreedom> freedom =
                new Lazy<>(() -> Satterthwaite.at(likelihood(design, settings, restricted), theta, held));
        if (optimum.failure().isEmpty()) {
            fit.capability(DegreesOfFreedom.class, contrast -> freedom.get().of(contrast));
        }
        return fit.capability(LikelihoodSource.class, workspace -> null).build();
    }

    private static LinearMixedModel likelihood(Design design, Settings settings, boolean restricted) {
        Workspace workspace = new Workspace(design, settings);
        Effects start = workspace.start(workspace.startingParameters(true));
        return new LinearMixedModel(
                new WorkingModel(workspace, start, workspace.random.zeros(), workspace.surface.projectCurvature()),
                relativeCovariances(workspace),
                restricted,
                true);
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
