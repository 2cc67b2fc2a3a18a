package dev.dusky.numerics.normal;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.numerics.effects.CovarianceParameters;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * McGilchrist's information matrices for the variance components, tr(P V[a] P V[b]) / 2, where V[a] is a derivative of
 * the working covariance. His formulas need the whole inverse of H. The same traces are the second derivatives of the
 * log-determinants along straight lines in the covariance, which need only the sparse part.
 */
public final class ExpectedInformation {

    /** A central difference's error is about its square, 1e-8, which is still above rounding. */
    private static final double STEP = 1e-4;

    private ExpectedInformation() {}

    /** The information on theta and any free scale, zero in the parameters held; null if it cannot be computed. */
    public static double @Nullable [][] of(LinearMixedModel model, LinearMixedModel.State state, boolean[] held) {
        CovarianceParameters covariances = model.covariances();
        double[] theta = state.point();
        TermMatrices factors = covariances.factors(theta);
        List<double[][]> directions = IntStream.range(0, theta.length)
                .mapToObj(a -> covariances.covarianceDerivative(theta, a))
                .toList();
        double[][] information = new double[theta.length][theta.length];
        for (int b = 0; b < theta.length; b++) {
            if (held[b]) {
                continue;
            }
            int term = covariances.termOf(b);
            double[][] covariance = Matrices.outer(factors.get(term), factors.get(term));
            double[][] relative = Matrices.multiply(inverse(factors.get(term)), directions.get(b));
            double step =
                    STEP / Math.max(1e-3, Math.sqrt(Math.abs(Matrices.dot(relative, Matrices.transpose(relative)))));
            for (int sign = -1; sign <= 1; sign += 2) {

                double[][] factor = Matrices.lowerFactor(Matrices.sum(covariance, sign * step, directions.get(b)));
                if (factor == null) {
                    return null;
                }
                TermMatrices moved = factors.with(term, factor);
                TermMatrices determinantGradient = model.determinantGradient(moved);
                if (determinantGradient == null) {
                    return null;
                }
                for (int a = 0; a < theta.length; a++) {
                    int t = covariances.termOf(a);
                    if (!held[a]) {
                        // A derivative G in L is G L' inverse(L L') / 2 in the covariance.
                        double[][] gradient = Matrices.multiply(
                                Matrices.outer(determinantGradient.get(t), moved.get(t)), inverse(moved.get(t)));
                        information[b][a] -= sign * Matrices.dot(gradient, directions.get(a)) / (4 * step);
                    }
                }
            }
        }
        return model.withScale(
                Matrices.symmetrised(information), covariances.chain(theta, state.determinantGradient()));
    }

    /** The inverse of L L'; zero, which carries no information, if rounding has made it singular. */
    private static double[][] inverse(double[][] factor) {
        DenseCholesky cholesky = DenseCholesky.of(Matrices.outer(factor, factor));
        return cholesky == null ? new double[factor.length][factor.length] : cholesky.inverse();
    }
}
