package dev.dusky.numerics.normal;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.InnerCovariance;
import dev.dusky.internal.fits.SmallSample;
import dev.dusky.numerics.linear.CovarianceRoot;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.optimise.Curvatures;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/**
 * How the covariance of a linear mixed model's fixed effects varies with theta, by differences and the observed
 * information. Given theta, the logarithm of the scale has variance 2 / (its degrees of freedom).
 */
public final class Satterthwaite {
    private Satterthwaite() {}

    public static SmallSample at(LinearMixedModel likelihood, double[] theta, boolean[] held) {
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
        double[][] root = inverse == null ? null : CovarianceRoot.of(inverse.matrix());
        List<double[][]> standardised = new ArrayList<>();
        if (root != null) {
            for (double[] direction : Matrices.transpose(root)) {
                double[][] sum = new double[covariance.length][covariance.length];
                for (int j = 0; j < direction.length; j++) {
                    sum = Matrices.sum(sum, direction[j], derivatives.get(j));
                }
                standardised.add(sum);
            }
            standardised.add(Matrices.scale(Vectors.copy(covariance), Math.sqrt(2 / likelihood.degreesOfFreedom())));
        }
        return new SmallSample(
                new InnerCovariance(likelihood.model().workspace.fixed.toUser(), covariance), standardised, false);
    }
}
