package dev.dusky.hierarchical;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.optimise.Evaluation;
import dev.dusky.numerics.optimise.Objective;
import dev.dusky.spi.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Minus half the normal working deviance (4.9) in the second-order parameters, with the fixed effects held. If it is
 * restricted, the mean is linearised in the fixed effects and they are integrated out.
 */
final class WorkingLikelihood implements Objective<WorkingLikelihood.State> {
    /** The loadings are cheap and smooth, so their derivatives are taken by central differences. */
    private static final double STEP = 1e-5;

    private final MarginalProblem problem;
    private final LoadingModel model;
    private final LowRankCovariance covariance;
    private final List<Unit> units;
    /** G's columns; none unless restricted. */
    private final double[][] fixedColumns;

    /** The deviance is (4.9) itself, whether or not the value is restricted. */
    record State(double[] point, double value, double[] gradient, double[][] information, double deviance)
            implements Evaluation {}

    WorkingLikelihood(
            MarginalProblem problem,
            LoadingModel model,
            LowRankCovariance covariance,
            List<Unit> units,
            double[][] fixedColumns) {
        this.problem = problem;
        this.model = model;
        this.covariance = covariance;
        this.units = units;
        this.fixedColumns = fixedColumns;
    }

    @Override
    public List<Parameter> parameters() {
        return model.parameters();
    }

    @Override
    public @Nullable State evaluate(double[] point, State near, boolean withInformation) {
        return evaluate(point);
    }

    @Nullable
    State evaluate(double[] point) {
        MarginalProblem.Moments moments = problem.moments(model, units, point);
        if (!covariance.factor(moments, 0)) {
            return null;
        }
        double[] residuals = Vectors.sum(problem.responses, -1, moments.means());
        double deviance = Vectors.dot(residuals, covariance.solve(residuals).scores()) + covariance.logDeterminant();
        // Each of these enters the derivative of the log-likelihood as the residuals do.
        List<LowRankCovariance.Solved> solved = new ArrayList<>();
        double value = -covariance.logDeterminant() / 2;
        double[][] whitened = Vectors.copy(fixedColumns);
        for (int j = 0; j < whitened.length; j++) {
            for (int k = 0; k < j; k++) {
                Vectors.add(whitened[j], -Vectors.dot(whitened[j], solved.get(k).scores()), whitened[k]);
            }
            double information =
                    Vectors.dot(whitened[j], covariance.solve(whitened[j]).scores());
            Vectors.scale(whitened[j], 1 / Math.sqrt(information));
            solved.add(covariance.solve(whitened[j]));
            Vectors.add(residuals, -Vectors.dot(residuals, solved.get(j).scores()), whitened[j]);
            value -= Math.log(information) / 2;
        }
        LowRankCovariance.Solved own = covariance.solve(residuals);
        solved.add(own);
        value -= Vectors.dot(residuals, own.scores()) / 2;
        if (!Double.isFinite(value)) {
            return null;
        }
        double[] inverse = covariance.inverse();
        double[] gradient = new double[point.length];
        double[][] variates = new double[point.length][];
        for (int a = 0; a < point.length; a++) {
            MarginalProblem.Moments change = derivative(point, a);
            gradient[a] = Vectors.dot(change.means(), own.scores())
                    - halfTrace(moments, change, inverse)
                    + solved.stream()
                                    .mapToDouble(vector ->
                                            Vectors.dot(vector.scores(), changeTimes(moments, change, vector)))
                                    .sum()
                            / 2;
            variates[a] = changeTimes(moments, change, own);
        }
        double[][] weighted = Arrays.stream(variates)
                .map(variate -> covariance.solve(variate).scores())
                .toArray(double[][]::new);
        return new State(
                point,
                value,
                gradient,
                Matrices.scale(Matrices.symmetrised(Matrices.outer(weighted, variates)), 0.5),
                deviance);
    }

    @Override
    public boolean isAtLimit(State at, int parameter) {
        return model.isAtLimit(at.point(), parameter);
    }

    private MarginalProblem.Moments derivative(double[] point, int parameter) {
        double[] moved = point.clone();
        moved[parameter] += STEP;
        MarginalProblem.Moments change = problem.moments(model, units, moved);
        moved[parameter] -= 2 * STEP;
        MarginalProblem.Moments below = problem.moments(model, units, moved);
        BiConsumer<double[], double[]> difference =
                (above, under) -> Arrays.setAll(above, i -> (above[i] - under[i]) / (2 * STEP));
        difference.accept(change.means(), below.means());
        difference.accept(change.errors(), below.errors());
        IntStream.range(0, units.size())
                .forEach(row -> difference.accept(change.loadings()[row], below.loadings()[row]));
        return change;
    }

    /** The change in the covariance times a solved vector's scores. */
    private double[] changeTimes(
            MarginalProblem.Moments moments, MarginalProblem.Moments change, LowRankCovariance.Solved vector) {
        double[] product = Vectors.sum(
                covariance.times(change.loadings(), vector.effects()),
                1,
                covariance.times(moments.loadings(), covariance.transposeTimes(change.loadings(), vector.scores())));
        Arrays.setAll(product, row -> product[row] + change.errors()[row] * vector.scores()[row]);
        return product;
    }

    /** Half the change in the log-determinant. */
    private double halfTrace(MarginalProblem.Moments moments, MarginalProblem.Moments change, double[] inverse) {
        double sum = 0;
        for (int row = 0; row < units.size(); row++) {
            double[] product = covariance.rowTimesInverse(row, inverse);
            double error = moments.errors()[row];
            sum += (Vectors.dot(product, change.loadings()[row])
                            + change.errors()[row] * (1 - Vectors.dot(product, moments.loadings()[row]) / error) / 2)
                    / error;
        }
        return sum;
    }
}
