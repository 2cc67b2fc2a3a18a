package dev.dusky.pql;

import dev.dusky.fit.FitBuilder;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.numerics.effects.CovarianceParameters;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.normal.LinearMixedModel;
import dev.dusky.numerics.normal.LinearResults;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Moves each term's covariance towards the mean square of its predicted effects, b' inverse(A) b / v. Zero always
 * solves that equation, so the search comes down from the ML estimate, and ends at the largest solution.
 */
final class JointDensityStep implements VarianceStep {

    /** The update converges linearly, so a small change can hide a larger distance. */
    private static final double TOLERANCE = 1e-10;
    /** A standard deviation this small is on its way to zero. */
    private static final double COLLAPSED = 1e-4;

    @Override
    public boolean descends() {
        return true;
    }

    @Override
    public boolean isRestricted() {
        return false;
    }

    @Override
    public int mostRounds() {
        return 10_000;
    }

    @Override
    public Optimum<LinearMixedModel.State> estimate(LinearMixedModel model, LinearMixedModel.State start) {

        CovarianceParameters covariances = model.covariances();
        double[] theta = start.point().clone();
        TermMatrices squares = model.sphericalSquares(start);
        for (int term = 0; term < squares.termCount(); term++) {
            score(model, start, term, squares.get(term), theta);
        }
        double change = 0;
        for (int j = 0; j < theta.length; j++) {
            change = Math.max(change, Math.abs(theta[j] - start.point()[j]) / (1 + Math.abs(theta[j])));
            boolean vanishing =
                    covariances.parameters().get(j).role() == Parameter.Role.SCALE && Math.abs(theta[j]) < COLLAPSED;
            theta[j] = vanishing ? 0 : theta[j];
        }
        boolean still = change < TOLERANCE || Arrays.equals(theta, start.point());
        LinearMixedModel.State next = still ? start : model.evaluate(theta, false);
        return new Optimum<>(
                next == null ? start : next,
                new double[0][],
                new boolean[theta.length],
                still || next == null ? 0 : 1,
                next == null
                        ? Optional.of("the predicted effects reproduce the response, which leaves no residual variance")
                        : Optional.empty());
    }

    @Override
    public void report(FitBuilder fit, LinearMixedModel model, Optimum<LinearMixedModel.State> optimum) {
        LinearResults.add(fit, model, optimum.at().withScale(scale(model, optimum.at())), null, optimum.held());
    }

    /** The mean squared residual, with no allowance for what the effects have fitted. */
    private static double scale(LinearMixedModel model, LinearMixedModel.State state) {
        if (!model.hasFreeScale()) {
            return 1;
        }
        double penalty = model.sphericalSquares(state).list().stream()
                .mapToDouble(squares -> IntStream.range(0, squares.length)
                        .mapToDouble(i -> squares[i][i])
                        .sum())
                .sum();
        return state.scale() - penalty / model.degreesOfFreedom();
    }

    /** One Fisher scoring step for a term's parameters, taking its predicted effects as observed. */
    private static void score(
            LinearMixedModel model, LinearMixedModel.State state, int term, double[][] squares, double[] theta) {
        CovarianceParameters covariances = model.covariances();
        double[][] factor = covariances.factors(state.point()).get(term);
        double[][] covariance = Matrices.outer(factor, factor);
        double[][] misfit = Matrices.sum(
                Matrices.scale(
                        Matrices.congruence(factor, squares), 1 / (model.levelCount(term) * scale(model, state))),
                -1,
                covariance);
        double ridge = 1e-8 * Matrices.dot(factor, factor);
        IntStream.range(0, covariance.length).forEach(i -> covariance[i][i] += ridge);
        DenseCholesky cholesky = DenseCholesky.of(covariance);
        if (cholesky == null) {
            return;
        }
        double[][] precision = cholesky.inverse();
        int[] own = IntStream.range(0, theta.length)
                .filter(j -> covariances.termOf(j) == term)
                .toArray();
        List<double[][]> directions = Arrays.stream(own)
                .mapToObj(j -> covariances.covarianceDerivative(state.point(), j))
                .toList();
        double[][] information = new double[own.length][own.length];
        double[] gradient = new double[own.length];
        for (int a = 0; a < own.length; a++) {
            double[][] weighted = Matrices.congruence(precision, directions.get(a));
            gradient[a] = Matrices.dot(weighted, misfit);
            for (int b = 0; b < own.length; b++) {
                information[a][b] = Matrices.dot(weighted, directions.get(b));
            }
            information[a][a] = information[a][a] * (1 + 1e-8) + 1e-8;
        }
        DenseCholesky scoring = DenseCholesky.of(information);
        double[] step = scoring == null ? new double[own.length] : scoring.solve(gradient);
        for (int a = 0; a < own.length; a++) {
            theta[own[a]] = Math.max(covariances.parameters().get(own[a]).lowerBound(), theta[own[a]] + step[a]);
        }
    }
}
