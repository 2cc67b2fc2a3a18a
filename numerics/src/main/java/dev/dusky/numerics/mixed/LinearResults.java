package dev.dusky.numerics.mixed;

import dev.dusky.fit.FitBuilder;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mixed.LinearMixedModel.State;
import dev.dusky.numerics.optimise.Curvatures;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts the estimates of a linear mixed model into a fit. */
public final class LinearResults {
    private LinearResults() {}

    /**
     * Adds a state's estimates to a fit.
     *
     * @param information on theta and any free scale, for the standard errors of the covariances; null for none
     */
    public static void add(
            FitBuilder fit,
            LinearMixedModel likelihood,
            State state,
            double @Nullable [][] information,
            boolean[] held) {
        Workspace workspace = likelihood.model().workspace;
        CovarianceParameters covariances = likelihood.covariances();
        Effects effects = likelihood.model().effects(state.solution());
        Results results = new Results(workspace, fit, covariances, state.point(), state.scale());
        double[][] fixedCovariance =
                Matrices.scale(state.solution().fixedCholesky().inverse(), state.scale());
        Results.Posterior posterior = Results.Posterior.of(
                workspace, covariances.factors(state.point()), effects.spherical(), state.covariance());
        results.fixedEffects(effects, posterior.means(), fixedCovariance, fixedCovariance);
        Curvatures.Covariance variances = information == null
                ? null
                : Curvatures.invert(
                        information,
                        j -> false,
                        Arrays.copyOf(held, information.length),
                        covariances.units(state.point()));
        results.randomEffects(posterior, variances);
        if (variances != null && variances.identified()) {
            // The information has no part between the fixed effects and the variances.
            int size = fixedCovariance.length + variances.matrix().length;
            double[][] joint = new double[size][size];
            Matrices.place(joint, IntStream.range(0, fixedCovariance.length).toArray(), fixedCovariance);
            Matrices.place(joint, IntStream.range(fixedCovariance.length, size).toArray(), variances.matrix());
            results.jointCovariance(joint);
            if (likelihood.hasFreeScale() && !state.noResidual()) {
                fit.dispersionStandardError(state.scale() * Math.sqrt(joint[size - 1][size - 1]));
            }
        }
        results.modelParameters(effects.parameters());
        if (likelihood.hasFreeScale()) {
            fit.dispersion(state.noResidual() ? 0 : state.scale());
        }
        if (state.noResidual()) {
            fit.warning(ResidualBoundary.warning());
        }
    }
}
