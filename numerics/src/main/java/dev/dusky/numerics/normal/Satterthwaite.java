package dev.dusky.numerics.normal;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.fit.DegreesOfFreedom;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.InnerCovariance;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.optimise.Curvatures;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Twice the squared variance of a contrast over the variance of its estimate, by the delta method from the observed
 * information. Given theta, the logarithm of the scale has variance 2 / (its degrees of freedom).
 *
 * @param fixed the covariance of the fixed effects
 * @param derivatives of that in each of theta, with the scale at its best
 * @param thetaCovariance null if there is none
 */
public record Satterthwaite(
        InnerCovariance fixed, List<double[][]> derivatives, double @Nullable [][] thetaCovariance, double scaleFreedom)
        implements DegreesOfFreedom {
    public static Satterthwaite at(LinearMixedModel likelihood, double[] theta, boolean[] held) {
        LinearMixedModel.State state = Objects.requireNonNull(likelihood.evaluate(theta, true));
        Function<LinearMixedModel.State, double[][]> ofState =
                at -> Matrices.scale(at.solution().fixedCholesky().inverse(), at.scale());
        double[][] covariance = ofState.apply(state);
        double[][] curvature = new double[theta.length][theta.length];
        List<double[][]> derivatives = new ArrayList<>();
        for (int j = 0; j < theta.length; j++) {
            double step = 1e-5 * Math.max(0.01, Math.abs(theta[j]));
            double[] moved = theta.clone();
            moved[j] += step;
            LinearMixedModel.State there =
                    Objects.requireNonNullElse(held[j] ? null : likelihood.evaluate(moved, false), state);
            derivatives.add(Matrices.scale(Matrices.sum(ofState.apply(there), -1, covariance), 1 / step));
            Vectors.add(curvature[j], 1 / step, Vectors.sum(state.gradient(), -1, there.gradient()));
        }
        Curvatures.Covariance inverse = Curvatures.invert(
                Matrices.symmetrised(curvature),
                j -> false,
                held,
                likelihood.covariances().units(theta));
        return new Satterthwaite(
                new InnerCovariance(likelihood.model().workspace.fixed.toUser(), covariance),
                derivatives,
                inverse == null ? null : inverse.matrix(),
                likelihood.degreesOfFreedom());
    }

    @Override
    public double of(double... weights) {
        double[][] covariance = fixed.covariance();
        if (weights.length != covariance.length) {
            throw new InputException(
                    Code.SETTING,
                    "A contrast needs " + covariance.length + " weights, one for each fixed effect, not "
                            + weights.length + ".");
        }
        double[] contrast = fixed.gradient(weights);
        double variance = Vectors.dot(contrast, Matrices.multiply(covariance, contrast));
        double[] gradient = derivatives.stream()
                .mapToDouble(derivative -> Vectors.dot(contrast, Matrices.multiply(derivative, contrast)) / variance)
                .toArray();
        return thetaCovariance == null || !(variance > 0)
                ? Double.POSITIVE_INFINITY
                : 2 / (Vectors.dot(gradient, Matrices.multiply(thetaCovariance, gradient)) + 2 / scaleFreedom);
    }
}
