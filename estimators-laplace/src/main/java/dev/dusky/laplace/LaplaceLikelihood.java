package dev.dusky.laplace;

import dev.dusky.internal.Vectors;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mixed.Effects;
import dev.dusky.numerics.mixed.EffectsSystem;
import dev.dusky.numerics.mixed.ModeFinder;
import dev.dusky.numerics.mixed.RandomDesign;
import dev.dusky.numerics.mixed.RowSurface;
import dev.dusky.numerics.mixed.WorkingModel;
import dev.dusky.numerics.mixed.Workspace;
import dev.dusky.numerics.optimise.Evaluation;
import dev.dusky.numerics.optimise.Objective;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The Laplace approximation l(u) - u'Qu/2 - log det H / 2 + log det Q / 2 at the mode of u, with the observed curvature
 * in H. The gradient is exact: one adjoint solve carries the log-determinant's dependence on the mode to every
 * parameter.
 */
final class LaplaceLikelihood implements Objective<LaplaceLikelihood.State> {
    final ParameterLayout layout;
    private final Workspace workspace;
    private final double[] slopes;
    private final double[] shifts;
    private final double[] weightedShifts;

    /**
     * The approximation at one point.
     *
     * @param covariance of the random effects given the data
     * @param expansion the working model at the mode and its solution; null without information
     */
    record State(
            double[] point,
            double value,
            double[] gradient,
            double[][] information,
            Effects effects,
            double[] covariance,
            @Nullable Expansion expansion)
            implements Evaluation {}

    record Expansion(WorkingModel model, WorkingModel.Solution solution) {}

    LaplaceLikelihood(Workspace workspace) {
        this.workspace = workspace;
        layout = new ParameterLayout(workspace);
        slopes = new double[workspace.design.rowCount()];
        shifts = new double[slopes.length];
        weightedShifts = new double[slopes.length];
    }

    @Override
    public List<Parameter> parameters() {
        return layout.parameters();
    }

    @Override
    public @Nullable State evaluate(double[] point, State near, boolean withInformation) {
        double[][][] factors = layout.covariances.factors(layout.theta(point));
        Effects start = Objects.requireNonNull(near.expansion())
                .model()
                .predictMode(layout.effects(point, near.effects().spherical()), factors);
        return evaluate(point, factors, start, withInformation);
    }

    @Nullable
    State evaluate(Effects start, double[] theta) {
        return evaluate(layout.pack(start, theta), layout.covariances.factors(theta), start, true);
    }

    private @Nullable State evaluate(double[] point, double[][][] factors, Effects start, boolean withInformation) {
        ModeFinder.Mode mode = ModeFinder.conditional(workspace, factors, start);
        if (mode == null) {
            return null;
        }
        RandomDesign random = workspace.random;
        double[] theta = layout.theta(point);
        double[] spherical = mode.effects().spherical();
        EffectsSystem.Inverse inverse = workspace.system.inverse();

        // The slopes start as the log-determinant's part of the derivative in the predictor, and end as all of it.
        workspace.surface.traceGradient(inverse.covariance(), slopes);
        Vectors.scale(slopes, -0.5);
        double[] adjoint = workspace.system.solve(random.factorTransposeTimes(factors, random.transposeTimes(slopes)));
        Vectors.add(adjoint, 1, mode.remainder());
        Arrays.fill(shifts, 0);
        random.addTimes(random.factorTimes(factors, adjoint), shifts);
        workspace.surface.curvatureTimes(shifts, weightedShifts);
        Vectors.add(slopes, -1, weightedShifts);
        Vectors.add(slopes, 1, workspace.surface.score());

        double[] score = random.transposeTimes(workspace.surface.score());
        double[][][] factorGradients = inverse.logDeterminantGradient();
        Arrays.stream(factorGradients).forEach(matrix -> Matrices.scale(matrix, -0.5));
        random.addOuter(factorGradients, 1, random.transposeTimes(slopes), spherical);
        random.addOuter(factorGradients, 1, score, adjoint);
        RowSurface.ParameterScore own = workspace.surface instanceof RowSurface rows
                ? rows.parameterScore(rows.leverages(), shifts)
                : new RowSurface.ParameterScore(new double[0], new double[0][]);
        double[] gradient = layout.packGradient(
                Matrices.multiply(workspace.fixed.columns(), slopes),
                own.gradient(),
                layout.covariances.chain(theta, factorGradients));
        double value = mode.value() - workspace.system.logDeterminant() / 2;
        if (!Double.isFinite(value + Vectors.dot(gradient, gradient))) {
            return null;
        }
        if (!withInformation) {
            return new State(point, value, gradient, new double[0][], mode.effects(), inverse.covariance(), null);
        }

        WorkingModel model = new WorkingModel(workspace, mode.effects(), factors, mode.matrix());
        WorkingModel.Solution solution = model.solve(factors);
        if (solution == null) {
            return null;
        }
        double[][] information = new double[point.length][point.length];
        for (int j = 0; j < layout.ownIndices.length; j++) {
            information[layout.ownIndices[j]][layout.ownIndices[j]] = own.information()[j][j];
        }
        Matrices.place(information, layout.fixedIndices, layout.timesUnit(solution.fixedInformation()));
        Matrices.place(
                information,
                layout.thetaIndices,
                model.averageInformation(layout.covariances, theta, spherical, score, null));
        return new State(
                point,
                value,
                gradient,
                information,
                mode.effects(),
                inverse.covariance(),
                new Expansion(model, solution));
    }
}
