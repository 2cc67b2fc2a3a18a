package dev.dusky.pql;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.RowSurface;
import dev.dusky.numerics.mode.Surface;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Evaluation;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import dev.dusky.numerics.optimise.Objective;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The likelihood for a model's shape parameters, such as the negative binomial's theta, at a fixed predictor. It is the
 * conditional log-likelihood less half the sum of each row's curvature times its predictor's variance, which has the
 * derivative of the working model's log-determinant and so allows for the effects that were fitted.
 */
final class ShapeLikelihood implements Objective<ShapeLikelihood.State> {
    private final RowSurface surface;
    private final List<Parameter> parameters;
    private final int[] indices;
    private final double[] predictor;
    private final double[] variances;
    private final double[] others;

    /** The point holds the shapes alone, and the last array all the model's parameters. */
    record State(double[] point, double value, double[] gradient, double[][] information, double[] parameters)
            implements Evaluation {}

    private ShapeLikelihood(Workspace workspace, double[] variances, double[] others) {
        surface = workspace.independentRows();
        indices = indices(workspace);
        parameters = Arrays.stream(indices)
                .mapToObj(workspace.design.likelihood().parameters()::get)
                .toList();
        predictor = workspace.predictor();
        this.variances = variances;
        this.others = others;
    }

    /** The positions of the shapes among the model's parameters. */
    static int[] indices(Workspace workspace) {
        List<Parameter> all = workspace.design.likelihood().parameters();
        return IntStream.range(0, all.size())
                .filter(j ->
                        all.get(j).role() == Parameter.Role.SHAPE || all.get(j).role() == Parameter.Role.SCALE)
                .toArray();
    }

    /** The model's parameters with the best shapes at the workspace's predictor; empty if they are the best already. */
    static Optional<double[]> improve(Workspace workspace, double[] variances, double[] parameters) {
        ShapeLikelihood likelihood = new ShapeLikelihood(workspace, variances, parameters);
        State start = likelihood.evaluate(Matrices.select(parameters, likelihood.indices));
        if (start == null) {
            return Optional.empty();
        }
        double[] best = NewtonMaximiser.maximise(likelihood, start, LikelihoodStep.TOLERANCE, false)
                .at()
                .parameters();
        return Arrays.equals(best, parameters) ? Optional.empty() : Optional.of(best);
    }

    @Override
    public List<Parameter> parameters() {
        return parameters;
    }

    @Override
    public @Nullable State evaluate(double[] point, State near, boolean withInformation) {
        return evaluate(point);
    }

    private @Nullable State evaluate(double[] point) {
        double[] all = others.clone();
        for (int j = 0; j < indices.length; j++) {
            all[indices[j]] = point[j];
        }
        double value = surface.expand(predictor, all) - Vectors.dot(variances, surface.weights()) / 2;
        if (!Double.isFinite(value)) {
            return null;
        }
        Surface.ParameterScore score = surface.parameterScore(variances, new double[predictor.length], 1);
        return new State(
                point,
                value,
                Matrices.select(score.gradient(), indices),
                Matrices.select(score.information(), indices),
                all);
    }
}
