package dev.dusky.numerics.normal;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.InnerCovariance;
import dev.dusky.internal.fits.SmallSample;
import dev.dusky.numerics.effects.CovarianceParameters;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.linear.CovarianceRoot;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.optimise.Curvatures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * How the covariance of a linear mixed model's fixed effects varies with theta, with the observed
 * information. Given theta, the logarithm of the scale has variance 2 / (its degrees of freedom).
 */
public final class Satterthwaite {
    private Satterthwaite() {}

    public static SmallSample at(LinearMixedModel likelihood, double[] theta, boolean[] held) {
        LinearMixedModel.State state = Objects.requireNonNull(likelihood.evaluate(theta, true));
        Function<LinearMixedModel.State, double[][]> ofState =
                at -> Matrices.scale(at.solution().fixedCholesky().inverse(), at.scale());
        double[][] covariance = ofState.apply(state);
        // Effects far larger than the residuals leave fewer digits, and so need a longer step.
        double share = Math.max(1e-5, Math.sqrt(state.rounding() / likelihood.degreesOfFreedom()));
        double[][] exact = likelihood.model().workspace.fixed.matrix.hasSparseColumns()
                ? new double[0][]
                : likelihood.leadingCurvature(state);
        double[][] curvature = exact.length > 0 ? exact : new double[theta.length][theta.length];
        List<double[][]> derivatives =
                new ArrayList<>(exact.length > 0 ? derivatives(likelihood, state, covariance) : List.of());
        for (int j = exact.length; j < theta.length; j++) {
            double step = share * Math.max(0.01, Math.abs(theta[j]));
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

    /** With F the information and C = Z' inverse(V) X, that of inverse(F) is inverse(F) C' G_a C inverse(F). */
    private static List<double[][]> derivatives(
            LinearMixedModel likelihood, LinearMixedModel.State state, double[][] covariance) {
        CovarianceParameters covariances = likelihood.covariances();
        TermMatrices factors = covariances.factors(state.point());
        double[][] scores = new double[covariance.length][];
        Arrays.setAll(scores, j -> likelihood.model().columnScore(state.solution(), j, factors));
        double[][] weighted = Matrices.multiply(covariance, scores);
        return IntStream.range(0, state.point().length)
                .mapToObj(a -> {
                    TermBlock term = likelihood.model().workspace.random.terms().get(covariances.termOf(a));
                    double[][] change = ThetaCurvature.derivative(covariances, state.point(), factors, a);
                    double[][] images = new double[weighted.length]
                            [likelihood.model().workspace.random.columnCount()];
                    IntStream.range(0, images.length).forEach(j -> term.addTransformed(change, weighted[j], images[j]));
                    double inScale = likelihood.hasFreeScale()
                            ? -2 * state.scaleInformation()[a] / likelihood.degreesOfFreedom()
                            : 0;
                    return Matrices.sum(
                            Matrices.scale(Matrices.outer(weighted, images), 1 / state.scale()), inScale, covariance);
                })
                .toList();
    }
}
