package dev.dusky.numerics.normal;

import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.ParameterKey;
import dev.dusky.numerics.effects.CovarianceParameters;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.normal.LinearMixedModel.State;
import dev.dusky.numerics.optimise.Curvatures;
import dev.dusky.numerics.results.FamilyParameters;
import dev.dusky.numerics.results.RawVector;
import dev.dusky.numerics.results.ResidualBoundary;
import dev.dusky.numerics.results.Results;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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
        add(fit, likelihood, state, information, held, Optional.empty());
    }

    /** The same, with any adjusted covariance of the inner fixed effects in place of the state's. */
    public static void add(
            FitBuilder fit,
            LinearMixedModel likelihood,
            State state,
            double @Nullable [][] information,
            boolean[] held,
            Optional<double[][]> adjusted) {
        Workspace workspace = likelihood.model().workspace;
        CovarianceParameters covariances = likelihood.covariances();
        Effects effects = likelihood.model().effects(state.solution());
        Results results = new Results(workspace, fit, covariances, state.point(), state.scale());
        double[][] fixedCovariance = adjusted.orElseGet(
                () -> Matrices.scale(state.solution().fixedCholesky().inverse(), state.scale()));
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
        double[][] joint =
                variances != null && variances.identified() ? joint(fixedCovariance, variances.matrix()) : null;
        if (joint != null) {
            results.jointCovariance(joint);
            if (likelihood.hasFreeScale() && !state.noResidual()) {
                fit.dispersionStandardError(state.scale() * Math.sqrt(joint[joint.length - 1][joint.length - 1]));
            }
        }
        raw(likelihood, state, effects, joint).addTo(fit);
        results.modelParameters(effects.parameters());
        if (likelihood.hasFreeScale()) {
            fit.dispersion(state.noResidual() ? 0 : state.scale());
        }
        if (state.noResidual()) {
            fit.warning(ResidualBoundary.warning());
        }
    }

    /** The information has no part between the fixed effects and the variances. */
    private static double[][] joint(double[][] fixed, double[][] variances) {
        int size = fixed.length + variances.length;
        double[][] joint = new double[size][size];
        Matrices.place(joint, IntStream.range(0, fixed.length).toArray(), fixed);
        Matrices.place(joint, IntStream.range(fixed.length, size).toArray(), variances);
        return joint;
    }

    private static RawVector raw(
            LinearMixedModel likelihood, State state, Effects effects, double @Nullable [][] joint) {
        Workspace workspace = likelihood.model().workspace;
        int afterTheta = workspace.fixed.size() + state.point().length;
        RawVector raw = new RawVector(joint)
                .fixedEffects(workspace.fixed, effects, j -> workspace.fixed.toUser()[j])
                .structures(
                        likelihood.covariances(),
                        state.point(),
                        workspace.fixed.size(),
                        state.scale(),
                        likelihood.hasFreeScale());
        if (likelihood.hasFreeScale()) {
            raw.add(ParameterKey.dispersion(), Math.log(state.scale()), afterTheta, 1);
        }
        List<ParameterKey> own = FamilyParameters.keys(workspace.design.likelihood());
        IntStream.range(0, own.size())
                .filter(j -> own.get(j).kind() == ParameterKey.Kind.FAMILY)
                .forEach(j -> raw.add(own.get(j), effects.parameters()[j], afterTheta + 1, 1));
        return raw;
    }
}
