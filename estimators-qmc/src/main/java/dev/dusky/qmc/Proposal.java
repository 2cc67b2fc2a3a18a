package dev.dusky.qmc;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.quadrature.Rule;
import dev.dusky.spi.Derivatives;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where one integral's points are put: at centre + root x, for standardised x.
 *
 * @param root lower triangular
 * @param stretch the coefficient of the cube that lengthens the tails of x, so that the weights stay bounded
 * @param drift for each parameter, how the centre moves with it; none if the points stay where they are
 * @param rootDrift the same for the root, and on the diagonal for its logarithm. Points that follow the posterior take
 *     most of the error out of the score.
 * @param logMass a rough value of the integral's logarithm
 */
record Proposal(
        double[] centre, double[][] root, double stretch, double[][] drift, double[][][] rootDrift, double logMass) {
    private static final Rule RULE = Rule.gaussHermite(9);
    private static final int MATCHING_ROUNDS = 4;
    private static final double LOPSIDED = 2;

    /** The paper's choice. */
    static Proposal prior(Block block) {
        int size = block.effects.length;
        double[][] root = block.precision == null
                ? Matrices.identity(size)
                : Objects.requireNonNull(Matrices.lowerFactor(Objects.requireNonNull(DenseCholesky.of(block.precision))
                        .inverse()));
        return new Proposal(new double[size], root, 0, new double[0][], new double[0][][], 0);
    }

    /**
     * A normal distribution near the posterior; null if the integrand has no mode. From the mode it moves towards the
     * posterior mean by averaging each row's derivatives over its own uncertainty.
     *
     * @param nudged the integrand after each parameter has taken its small step
     */
    static @Nullable Proposal posterior(Integrand integrand, IntFunction<Integrand> nudged, double[] steps) {
        int parameters = steps.length;
        double[] scores = new double[integrand.block.rows.length];
        double[] curvatures = new double[scores.length];
        double[] centre = mode(integrand, scores, curvatures);
        DenseCholesky cholesky = centre == null ? null : integrand.curvature(curvatures);
        if (centre == null || cholesky == null) {
            return null;
        }
        double logMass =
                integrand.evaluate(centre, new Derivatives(), scores, curvatures) - cholesky.logDeterminant() / 2;
        double[] gradient = integrand.gradient(centre, scores);
        double[][] drift = new double[parameters][centre.length];
        double[][][] rootDrift = new double[parameters][][];
        double[][] modeRoot = root(cholesky);
        for (int a = 0; a < parameters; a++) {
            Integrand moved = nudged.apply(a);
            double[][] movedRoot = null;
            if (moved.evaluate(centre, new Derivatives(), scores, curvatures) > Double.NEGATIVE_INFINITY) {
                double[] change = cholesky.solve(Vectors.sum(moved.gradient(centre, scores), -1, gradient));
                Vectors.add(drift[a], 1 / steps[a], change);
                movedRoot = moved.evaluate(Vectors.sum(centre, 1, change), new Derivatives(), scores, curvatures)
                                > Double.NEGATIVE_INFINITY
                        ? root(moved.curvature(curvatures))
                        : null;
            }
            rootDrift[a] = movedRoot == null || modeRoot == null
                    ? new double[centre.length][centre.length]
                    : rates(modeRoot, movedRoot, steps[a]);
        }
        for (int round = 0;
                round < MATCHING_ROUNDS && average(integrand, centre, cholesky.inverse(), scores, curvatures);
                round++) {
            DenseCholesky next = integrand.curvature(curvatures);
            if (next == null) {
                break;
            }
            cholesky = next;
            Vectors.add(centre, 0.8, cholesky.solve(integrand.gradient(centre, scores)));
        }
        double[][] root = root(cholesky);
        if (root == null) {
            return null;
        }
        double excess = 0;
        for (int j = 0; j < root.length; j++) {
            if (excess(integrand, centre, root, j) > LOPSIDED) {
                matchAlong(integrand, centre, root, j);
            }
            excess = Math.max(excess, excess(integrand, centre, root, j));
        }
        // The more dimensions, the less stretching they can afford.
        return new Proposal(
                centre, root, Math.min(0.1, 0.025 * excess) / Math.sqrt(centre.length), drift, rootDrift, logMass);
    }

    private static double[][] rates(double[][] root, double[][] movedRoot, double step) {
        double[][] rates = Matrices.scale(Matrices.sum(movedRoot, -1, root), 1 / step);
        IntStream.range(0, root.length).forEach(j -> rates[j][j] /= root[j][j]);
        return rates;
    }

    private static double @Nullable [][] root(@Nullable DenseCholesky curvature) {
        return curvature == null ? null : Matrices.lowerFactor(curvature.inverse());
    }

    /**
     * How far the log-integrand exceeds a normal one, three deviations out along an axis. */
    private static double excess(Integrand integrand, double[] centre, double[][] root, int axis) {
        DoubleUnaryOperator line = line(integrand, centre, root, axis);
        double excess = Math.max(line.applyAsDouble(-3), line.applyAsDouble(3)) - line.applyAsDouble(0) + 4.5;
        return Double.isFinite(excess) ? excess : 0;
    }

    /**
     * Moves and scales an axis to the mean and deviation along it, for a posterior that is a prior cut off on one side.
     */
    private static void matchAlong(Integrand integrand, double[] centre, double[][] root, int axis) {
        DoubleUnaryOperator line = line(integrand, centre, root, axis);
        double base = line.applyAsDouble(0);
        double[] moments = new double[3];
        for (int node = -18; node <= 18; node++) {
            double x = Math.sinh(node / 4.0);
            Vectors.add(
                    moments, Math.cosh(node / 4.0) * Math.exp(line.applyAsDouble(x) - base), new double[] {1, x, x * x
                    });
        }
        double mean = moments[1] / moments[0];
        double deviation = Math.sqrt(moments[2] / moments[0] - mean * mean);
        for (int i = axis; i < root.length && deviation > 0.5; i++) {
            centre[i] += mean * root[i][axis];
            root[i][axis] *= deviation;
        }
    }

    private static DoubleUnaryOperator line(Integrand integrand, double[] centre, double[][] root, int axis) {
        double[] direction = Arrays.stream(root).mapToDouble(row -> row[axis]).toArray();
        double[] scores = new double[integrand.block.rows.length];
        return x -> integrand.evaluate(Vectors.sum(centre, x, direction), new Derivatives(), scores, new double[0]);
    }

    /** The proposal after a step in the parameters. */
    Proposal after(double[] step) {
        double[] movedCentre = centre.clone();
        double[][] movedRoot = Vectors.copy(root);
        for (int a = 0; a < drift.length; a++) {
            Vectors.add(movedCentre, step[a], drift[a]);
            for (int j = 0; j < root.length; j++) {
                Vectors.add(movedRoot[j], step[a], rootDrift[a][j], j);
                movedRoot[j][j] *= Math.exp(step[a] * rootDrift[a][j][j]);
            }
        }
        return new Proposal(movedCentre, movedRoot, stretch, drift, rootDrift, logMass);
    }

    double logRootDeterminant() {
        return IntStream.range(0, root.length)
                .mapToDouble(j -> Math.log(root[j][j]))
                .sum();
    }

    private static double @Nullable [] mode(Integrand integrand, double[] scores, double[] curvatures) {
        Derivatives derivatives = new Derivatives();
        double[] mode = integrand.possiblePoint();
        double value = integrand.evaluate(mode, derivatives, scores, curvatures);
        for (int iteration = 0; iteration < 100 && value > Double.NEGATIVE_INFINITY; iteration++) {
            DenseCholesky cholesky = integrand.curvature(curvatures);
            if (cholesky == null) {
                return null;
            }
            double[] gradient = integrand.gradient(mode, scores);
            double[] step = cholesky.solve(gradient.clone());
            if (Vectors.dot(gradient, step) < 1e-6) {
                return mode;
            }
            double reached = Double.NEGATIVE_INFINITY;
            for (int halving = 0; halving < 50 && !(reached > value); halving++) {
                Vectors.scale(step, halving == 0 ? 1 : 0.5);
                reached = integrand.evaluate(Vectors.sum(mode, 1, step), derivatives, scores, curvatures);
            }
            if (!(reached > value)) {
                break;
            }
            Vectors.add(mode, 1, step);
            value = reached;
        }
        // A mode on the edge of the link's range still serves: the points need only be near the posterior.
        return integrand.evaluate(mode, derivatives, scores, curvatures) > Double.NEGATIVE_INFINITY ? mode : null;
    }

    /** False if a row leaves its range, or its curvature varies too much for the average to be a guide. */
    private static boolean average(
            Integrand integrand, double[] centre, double[][] covariance, double[] scores, double[] curvatures) {
        Derivatives derivatives = new Derivatives();
        for (int i = 0; i < scores.length; i++) {
            double predictor = integrand.predictor(i, centre);
            double deviation = Math.sqrt(Math.max(0, integrand.predictorVariance(i, covariance)));
            scores[i] = 0;
            curvatures[i] = 0;
            for (int node = 0; node < RULE.nodes().length; node++) {
                if (!Double.isFinite(integrand.density.evaluate(
                        integrand.block.rows[i], predictor + deviation * RULE.nodes()[node], derivatives))) {
                    return false;
                }
                scores[i] += RULE.weights()[node] * derivatives.score();
                curvatures[i] += RULE.weights()[node] * derivatives.curvature();
            }
            if (curvatures[i] * deviation * deviation > 4) {
                return false;
            }
        }
        return true;
    }
}
