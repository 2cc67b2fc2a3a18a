package dev.dusky.laplace;

import dev.dusky.InputException;
import dev.dusky.fit.Fit;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mixed.CovarianceParameters;
import dev.dusky.numerics.mixed.Effects;
import dev.dusky.numerics.mixed.LinearMixedModel;
import dev.dusky.numerics.mixed.ModeFinder;
import dev.dusky.numerics.mixed.Results;
import dev.dusky.numerics.mixed.WorkingModel;
import dev.dusky.numerics.mixed.Workspace;
import dev.dusky.numerics.optimise.Curvatures;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/** Maximises the Laplace approximation for one design. */
final class LaplaceFit {
    private final Workspace workspace;
    private final LaplaceLikelihood likelihood;
    private final ParameterLayout layout;

    LaplaceFit(Workspace workspace) {
        this.workspace = workspace;
        likelihood = new LaplaceLikelihood(workspace);
        layout = likelihood.layout;
    }

    Optimum<LaplaceLikelihood.State> maximise() {
        return NewtonMaximiser.maximise(likelihood, start(), NewtonMaximiser.TOLERANCE, true);
    }

    Fit.Builder report(String method, Optimum<LaplaceLikelihood.State> optimum) {
        LaplaceLikelihood.State state = optimum.at();
        double[] theta = layout.theta(state.point());
        Fit.Builder fit = Fit.builder(method, workspace.design)
                .iterations(optimum.steps())
                .logLikelihood(state.value());
        optimum.failure().ifPresent(cause -> {
            workspace.expand(state.effects(), layout.covariances.factors(theta));
            fit.notConverged(workspace.rangeFailure().orElse(cause));
        });
        Curvatures.Covariance all = Curvatures.invert(optimum.curvature(), layout::isFixed, optimum.held());
        Results results = new Results(workspace, fit, layout.covariances, theta, 1);
        results.fixedEffects(
                state.effects(),
                all == null ? null : layout.timesUnit(Matrices.select(all.matrix(), layout.fixedIndices)),
                Objects.requireNonNull(state.expansion())
                        .solution()
                        .fixedCholesky()
                        .inverse());
        results.randomEffects(
                state.effects(),
                state.covariance(),
                all == null
                        ? null
                        : new Curvatures.Covariance(
                                Matrices.select(all.matrix(), layout.thetaIndices), all.identified()));
        if (all != null && all.identified()) {
            results.jointCovariance(layout.timesUnit(Matrices.select(
                    all.matrix(),
                    IntStream.concat(Arrays.stream(layout.fixedIndices), Arrays.stream(layout.thetaIndices))
                            .toArray())));
        }
        results.modelParameters(state.effects().parameters());
        for (int j : layout.ownIndices) {
            if (layout.parameters().get(j).role() == Parameter.Role.DISPERSION) {
                fit.dispersion(Math.exp(state.point()[j]));
            }
        }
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
