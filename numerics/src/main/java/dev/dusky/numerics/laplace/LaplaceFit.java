package dev.dusky.numerics.laplace;

import dev.dusky.InputException;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.numerics.mixed.CovarianceParameters;
import dev.dusky.numerics.mixed.Effects;
import dev.dusky.numerics.mixed.LinearMixedModel;
import dev.dusky.numerics.mixed.ModeFinder;
import dev.dusky.numerics.mixed.NormalFit;
import dev.dusky.numerics.mixed.Results;
import dev.dusky.numerics.mixed.WorkingModel;
import dev.dusky.numerics.mixed.Workspace;
import dev.dusky.numerics.optimise.Curvatures;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.spi.IndependentLikelihood;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Maximises the Laplace approximation for one design. */
public final class LaplaceFit {
    private final Workspace workspace;
    private final LaplaceLikelihood likelihood;
    public final ParameterLayout layout;

    /** Without a refinement it is the plain approximation. */
    public LaplaceFit(Workspace workspace, @Nullable Refinement refinement) {
        this.workspace = workspace;
        likelihood = new LaplaceLikelihood(workspace, refinement);
        layout = likelihood.layout;
    }

    /** Why a design's likelihood cannot, or need not, be integrated more exactly. */
    public static Optional<String> refusalToRefine(Design design) {
        if (NormalFit.applies(design)) {
            return Optional.of("the Laplace approximation is already exact for a Gaussian response");
        }
        return design.likelihood() instanceof IndependentLikelihood
                ? Optional.empty()
                : Optional.of(
                        "it needs independent rows, and the " + design.model().name() + " family links them");
    }

    /** Maximises from scratch, and takes the observed curvature if asked to. */
    public Optimum<LaplaceLikelihood.State> maximise(boolean observe) {
        return NewtonMaximiser.maximise(likelihood, start(), NewtonMaximiser.TOLERANCE, observe);
    }

    /** Maximises from where another approximation to the same likelihood ended. */
    public Optimum<LaplaceLikelihood.State> maximiseFrom(LaplaceLikelihood.State other, boolean observe) {
        return NewtonMaximiser.maximise(likelihood, evaluate(other), NewtonMaximiser.TOLERANCE, observe);
    }

    /** This approximation at another's point. */
    public LaplaceLikelihood.State evaluate(LaplaceLikelihood.State other) {
        LaplaceLikelihood.State state = likelihood.evaluate(other.point(), other, true);
        if (state == null) {
            throw new InputException("The model cannot be fitted: " + workspace.modeFailure() + ".");
        }
        return state;
    }

    public FitBuilder report(String method, Optimum<LaplaceLikelihood.State> optimum) {
        LaplaceLikelihood.State state = optimum.at();
        double[][][] factors = layout.covariances.factors(layout.theta(state.point()));
        FitBuilder fit = Fit.builder(method, workspace.design, workspace.settings)
                .iterations(optimum.steps())
                .logLikelihood(
                        state.value() + workspace.penalty.value(state.effects().coefficients()));
        optimum.failure().ifPresent(cause -> {
            workspace.expand(state.effects(), factors);
            fit.notConverged(workspace.rangeFailure().orElse(cause));
        });
        layout.report(
                fit,
                state.point(),
                Curvatures.invert(optimum.curvature(), layout::isFixed, optimum.held()),
                Objects.requireNonNull(state.expansion())
                        .solution()
                        .fixedCholesky()
                        .inverse(),
                Results.Posterior.of(workspace, factors, state.predicted(), state.covariance()));
        return fit;
    }

    /** A rough joint mode, with each term's size moved once by Schall's update. */
    private LaplaceLikelihood.State start() {
        CovarianceParameters covariances = layout.covariances;
        Effects plain = workspace.start(workspace.startingParameters(false));
        double[] theta = covariances.start();
        // Under a bounded link, large effects may push the mode out of range where smaller ones do not.
        for (int attempt = 0; attempt < 5; attempt++) {
            double[][][] factors = covariances.factors(theta);
            Effects effects = ModeFinder.joint(workspace, factors, 1 + 0.01 * workspace.design.rowCount(), plain)
                    .effects();
            LinearMixedModel working = new LinearMixedModel(
                    new WorkingModel(workspace, effects, factors, workspace.surface.projectCurvature()),
                    covariances,
                    false,
                    false);
            LinearMixedModel.State first = attempt == 0 ? working.evaluate(theta, false) : null;
            LaplaceLikelihood.State state = null;
            if (first != null) {
                double[] multiples = working.sizeUpdates(first);
                double[] resized = covariances.scaled(theta, t -> multiples[t]);
                state = likelihood.evaluate(
                        working.model()
                                .predictMode(working.model().effects(first.solution()), covariances.factors(resized)),
                        resized);
            }
            state = state == null ? likelihood.evaluate(effects, theta) : state;
            state = state == null && attempt > 0 ? likelihood.evaluate(plain, theta) : state;
            if (state != null) {
                return state;
            }
            theta = covariances.scaled(theta, t -> 0.25);
        }
        throw new InputException("The model cannot be fitted: " + workspace.modeFailure() + ".");
    }
}
