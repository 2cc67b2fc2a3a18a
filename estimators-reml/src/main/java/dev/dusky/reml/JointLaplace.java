package dev.dusky.reml;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.ModeFinder;
import dev.dusky.numerics.mode.WorkingModel;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Evaluation;
import dev.dusky.numerics.optimise.Objective;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The restricted likelihood of any family: Laplace's approximation to the integral over the random effects and the
 * mean's fixed effects together (Stiratelli, Laird and Ware 1984),
 *
 * <pre>l(beta, u) - u'Qu / 2 - (log det H - log det Q) / 2 - log det (S / 2 pi) / 2</pre>
 *
 * at their joint mode, where S is the information on beta once u is eliminated. Its parameters are the rest of a
 * layout's, and its gradient is by central differences.
 */
final class JointLaplace implements Objective<JointLaplace.State> {
    private static final int MOST_ITERATIONS = 50;

    /** The determinants follow the mode to first order, so it must be found to many digits. */
    private static final double AT_MODE = 1e-18;

    /** In standard errors. */
    private static final double DIFFERENCE = 1e-3;

    /** The places in a layout's point of what is integrated over, and of the rest. */
    final int[] integrated;

    final int[] outer;

    private final Workspace workspace;
    private final ParameterLayout layout;
    private final double constant;

    /** A joint mode, with the value there. */
    record Mode(double value, Effects effects, WorkingModel model, WorkingModel.Solution solution) {}

    record State(double[] point, double value, double[] gradient, double[][] information, Mode mode)
            implements Evaluation {}

    JointLaplace(Workspace workspace, ParameterLayout layout) {
        this.workspace = workspace;
        this.layout = layout;
        // Thresholds stand in for the intercept. The coefficients of a further predictor do not belong to the mean.
        int count = workspace.design.recipe().predictors().isEmpty()
                ? workspace.fixed.size()
                : workspace.fixed.columnCount();
        integrated = Arrays.copyOf(layout.fixedIndices, count);
        outer = IntStream.range(0, layout.parameters().size())
                .filter(j -> Arrays.binarySearch(integrated, j) < 0)
                .toArray();
        constant = count * Math.log(2 * Math.PI) / 2
                - IntStream.range(workspace.fixed.size() - count, workspace.fixed.size())
                        .mapToDouble(j -> Math.log(workspace.fixed.spread(j)))
                        .sum();
    }

    @Override
    public List<Parameter> parameters() {
        return Arrays.stream(outer).mapToObj(layout.parameters()::get).toList();
    }

    @Override
    public double differenceStep() {
        return 10 * DIFFERENCE;
    }

    @Override
    public double noise() {
        return workspace.system.noise();
    }

    @Override
    public boolean isAtLimit(State at, int parameter) {
        int inTheta = parameter - (outer.length - layout.thetaIndices.length);
        return inTheta >= 0
                && layout.covariances.isIdle(
                        theta(at.point), inTheta, at.gradient[parameter], at.information[parameter][parameter]);
    }

    /** At a layout's point, near a state of the unrestricted likelihood. */
    @Nullable
    State evaluate(double[] whole, LaplaceLikelihood.State near) {
        double[] point = Matrices.select(whole, outer);
        Mode mode = mode(point, near.effects());
        return mode == null ? null : differentiate(point, mode, Matrices.select(near.information(), outer));
    }

    @Override
    public @Nullable State evaluate(double[] point, State near, boolean withInformation) {
        Mode mode = mode(point, near.mode);
        return mode == null ? null : differentiate(point, mode, near.information);
    }

    /** The information keeps the links of an earlier one, and takes its diagonal from the same differences. */
    private @Nullable State differentiate(double[] point, Mode mode, double[][] earlier) {
        double[] gradient = new double[point.length];
        double[] multiples = new double[point.length];
        double[][] information = Vectors.copy(earlier);
        for (int j = 0; j < point.length; j++) {
            double step = DIFFERENCE / Math.sqrt(1 + earlier[j][j]);
            double[] direction = Matrices.identity(point.length)[j];
            boolean isAtBound =
                    point[j] - step < layout.parameters().get(outer[j]).lowerBound();
            Mode up = mode(Vectors.sum(point, step, direction), mode);
            Mode other = mode(Vectors.sum(point, isAtBound ? 2 * step : -step, direction), mode);
            if (up == null || other == null) {
                return null;
            }
            gradient[j] =
                    (isAtBound ? 4 * up.value - other.value - 3 * mode.value : up.value - other.value) / (2 * step);
            double bend = Math.abs(
                            isAtBound
                                    ? other.value - 2 * up.value + mode.value
                                    : up.value - 2 * mode.value + other.value)
                    / (step * step);
            multiples[j] = earlier[j][j] > 0 ? Math.sqrt(bend / earlier[j][j]) : 0;
            for (int k = 0; k < j; k++) {
                information[j][k] *= multiples[j] * multiples[k];
                information[k][j] = information[j][k];
            }
            information[j][j] = bend;
        }
        return new State(point, mode.value, gradient, information, mode);
    }

    double[] theta(double[] point) {
        return Arrays.copyOfRange(point, point.length - layout.thetaIndices.length, point.length);
    }

    /** The layout's point with these outer parameters, and the fixed effects of the mean that some effects have. */
    double[] whole(double[] point, Effects effects) {
        double[] whole = layout.pack(effects, theta(point));
        IntStream.range(0, outer.length).forEach(j -> whole[outer[j]] = point[j]);
        return whole;
    }

    /** Null if there is none. */
    @Nullable
    Mode mode(double[] point, Mode near) {
        return mode(point, near.model.predictMode(near.effects, layout.covariances.factors(theta(point))));
    }

    /** Newton's method in the fixed effects, with u at its own mode throughout. */
    private @Nullable Mode mode(double[] point, Effects start) {
        TermMatrices factors = layout.covariances.factors(theta(point));
        int[] first = IntStream.range(0, integrated.length).toArray();
        ModeFinder.Mode at =
                ModeFinder.conditional(workspace, factors, layout.effects(whole(point, start), start.spherical()));
        double earlier = Double.POSITIVE_INFINITY;
        for (int iteration = 0; at != null && iteration < MOST_ITERATIONS; iteration++) {
            WorkingModel model = new WorkingModel(workspace, at.effects(), factors, at.matrix());
            WorkingModel.Solution solution = model.solve(factors);
            DenseCholesky information =
                    solution == null ? null : DenseCholesky.of(Matrices.select(solution.fixedInformation(), first));
            if (solution == null || information == null) {
                return null;
            }
            double[] score = Arrays.copyOf(workspace.fixedScore(at.effects()), first.length);
            double[] step = information.solve(score.clone());
            double decrement = Vectors.dot(score, step);
            // Rounding error ends the quadratic convergence of a large model sooner.
            if (decrement < AT_MODE || (decrement < 1e-10 && decrement > earlier / 4)) {
                return new Mode(
                        at.value() - (workspace.system.logDeterminant() + information.logDeterminant()) / 2 + constant,
                        at.effects(),
                        model,
                        solution);
            }
            earlier = decrement;
            at = climb(at, Arrays.copyOf(step, workspace.fixed.size()), solution, factors);
        }
        return null;
    }

    private ModeFinder.@Nullable Mode climb(
            ModeFinder.Mode from, double[] step, WorkingModel.Solution solution, TermMatrices factors) {
        double[] sphericalStep = new double[from.effects().spherical().length];
        solution.slopes().subtractFrom(sphericalStep, step);
        for (double share = 1; share > 1e-4; share /= 2) {
            ModeFinder.Mode next = ModeFinder.conditional(
                    workspace, factors, from.effects().moved(workspace.fixed, share, step, sphericalStep));
            if (next != null && next.value() > from.value() - 1e-11 * (1000 + Math.abs(from.value()))) {
                return next;
            }
        }
        return null;
    }
}
