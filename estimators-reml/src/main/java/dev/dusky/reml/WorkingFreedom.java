package dev.dusky.reml;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.InnerCovariance;
import dev.dusky.internal.fits.SmallSample;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.WorkingModel;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.normal.ExpectedInformation;
import dev.dusky.numerics.normal.LinearMixedModel;
import dev.dusky.numerics.optimise.Curvatures;
import dev.dusky.numerics.optimise.Optimum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Satterthwaite's degrees of freedom in the linear model that approximates a family at its joint mode. They take the
 * expected information of the variances, so a contrast between G balanced groups with two means has G - 2. A variance
 * of zero is taken as known, as in a Gaussian model: the error cannot shrink below that of pooled rows, and with G - 2
 * there too, intervals from five groups would cover 97.5% or more.
 */
final class WorkingFreedom {
    /** In standard errors. */
    private static final double STEP = 1e-4;

    private final Workspace workspace;
    private final ParameterLayout layout;
    private final JointLaplace restricted;
    private final Optimum<JointLaplace.State> optimum;
    private final int[] means;

    WorkingFreedom(
            Workspace workspace, ParameterLayout layout, JointLaplace restricted, Optimum<JointLaplace.State> optimum) {
        this.workspace = workspace;
        this.layout = layout;
        this.restricted = restricted;
        this.optimum = optimum;
        means = IntStream.range(0, restricted.integrated.length).toArray();
    }

    SmallSample smallSample() {
        JointLaplace.State at = optimum.at();
        WorkingModel model = at.mode().model();
        double[][] fitted = Objects.requireNonNull(covariance(at.mode().solution()));
        Function<double[], double @Nullable [][]> atTheta =
                point -> covariance(model.solve(layout.covariances.factors(point)));
        double[] theta = restricted.theta(at.point());
        List<double[][]> derivatives = new ArrayList<>();
        for (double[] direction : ofVariances(theta)) {
            derivative(atTheta, theta, direction).ifPresent(derivatives::add);
        }
        for (double[] direction : ofFamily()) {
            derivative(
                            point -> covariance(Optional.ofNullable(restricted.mode(point, at.mode()))
                                    .map(JointLaplace.Mode::solution)
                                    .orElse(null)),
                            at.point(),
                            direction)
                    .ifPresent(derivatives::add);
        }
        return new SmallSample(new InnerCovariance(workspace.fixed.toUser(), fitted), derivatives, false);
    }

    /** Uncorrelated changes of one standard error in theta, with the family's parameters held. */
    private double[][] ofVariances(double[] theta) {
        int first = restricted.outer.length - theta.length;
        boolean[] held = Arrays.copyOfRange(optimum.held(), first, first + theta.length);
        LinearMixedModel linear = new LinearMixedModel(optimum.at().mode().model(), layout.covariances, true, false);
        LinearMixedModel.State state = workspace.random.kernels.isEmpty() ? linear.evaluate(theta, false) : null;
        double[][] expected = state == null ? null : ExpectedInformation.of(linear, state, held);
        // A kernel or a reduced rank has only the observed information.
        double[][] information = expected != null
                ? expected
                : Matrices.select(
                        optimum.curvature(),
                        IntStream.range(first, first + theta.length).toArray());
        return directions(Curvatures.invert(information, j -> false, held), theta.length);
    }

    /** The same in the family's parameters, with theta following them. */
    private double[][] ofFamily() {
        return directions(
                Curvatures.invert(optimum.curvature(), j -> false, optimum.held()),
                restricted.outer.length - layout.thetaIndices.length);
    }

    /** The first columns of a covariance's lower triangular root, but for those of parameters that are held. */
    private static double[][] directions(Curvatures.@Nullable Covariance covariance, int count) {
        if (covariance == null) {
            return new double[0][];
        }
        double[][] left = Vectors.copy(covariance.matrix());
        List<double[]> columns = new ArrayList<>();
        for (int j = 0; j < count; j++) {
            if (left[j][j] > 0) {
                double[] column = left[j].clone();
                Vectors.scale(column, 1 / Math.sqrt(left[j][j]));
                IntStream.range(0, left.length).forEach(i -> Vectors.add(left[i], -column[i], column));
                columns.add(column);
            }
        }
        return columns.toArray(double[][]::new);
    }

    private static Optional<double[][]> derivative(
            Function<double[], double @Nullable [][]> covariance, double[] point, double[] direction) {
        double step = STEP / Math.max(1, Math.sqrt(Vectors.dot(direction, direction)));
        double[][] up = covariance.apply(Vectors.sum(point, step, direction));
        double[][] down = covariance.apply(Vectors.sum(point, -step, direction));
        return up == null || down == null
                ? Optional.empty()
                : Optional.of(Matrices.scale(Matrices.sum(up, -1, down), 1 / (2 * step)));
    }

    private double @Nullable [][] covariance(WorkingModel.@Nullable Solution solution) {
        return solution == null
                ? null
                : Matrices.select(solution.fixedCholesky().inverse(), means);
    }
}
