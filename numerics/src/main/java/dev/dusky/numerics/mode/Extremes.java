package dev.dusky.numerics.mode;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.spi.Density;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.IndependentLikelihood;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The rows whose outcome is the least or the greatest that their family allows, such as a count of zero. Only they can
 * be predicted ever better by a predictor that runs to infinity.
 */
public final class Extremes {
    /** In large effects: far enough that any other row's density has fallen. */
    private static final double FAR = 30;

    /** A score this small, for each large effect, leaves nothing to gain. */
    private static final double PERFECT = 1e-5;

    /** In log-likelihood: what the error in a direction can cost over a long way along it. */
    private static final double NO_LOSS = 0.01;

    /** So many times a predictor of 0.01 leaves no doubt of an outcome. */
    private static final double CERTAIN = 1000;

    private Extremes() {}

    /** Whether the link's range ends on some side. */
    public static boolean linkHasEdge(Workspace workspace) {
        DoubleUnaryOperator inverseLink = workspace.design.model().inverseLink(workspace.design.link());
        double far = FAR * workspace.design.likelihood().predictorScale();
        return Double.isNaN(inverseLink.applyAsDouble(-far) + inverseLink.applyAsDouble(far));
    }

    /**
     * Whether the likelihood has no finite maximum in the fixed effects of which next to nothing is known. The surface
     * is left anywhere.
     *
     * @param random the whitened random effects
     * @param covariance of the inner fixed effects in the working model
     * @param limit a variance that no finite estimate has
     */
    public static boolean isSeparated(
            Workspace workspace, Effects fixed, double[] random, double[][] covariance, double limit) {
        Effects here = fixed.withSpherical(random);
        TermMatrices unscaled = TermMatrices.of(workspace.random.terms().stream()
                .map(term -> Matrices.identity(term.width))
                .toList());
        double value = workspace.expand(here, unscaled);
        if (mayBeSeparated(workspace)) {
            return true;
        }
        if (workspace.fixed.locations().length == 0) {
            return false;
        }
        // Where thresholds run off with an effect no single row is fitted perfectly, so the way there is tried. It is
        // Newton's step, within the directions of no information.
        Matrices.Eigen eigen = Matrices.eigen(covariance);
        double[] score = workspace.fixedScore(here);
        double[] step = new double[score.length];
        for (int j = 0; j < step.length; j++) {
            if (eigen.values()[j] > limit / 100) {
                Vectors.add(step, eigen.values()[j] * Vectors.dot(eigen.vectors()[j], score), eigen.vectors()[j]);
            }
        }
        double stride = FAR * workspace.design.likelihood().predictorScale() / Math.sqrt(Vectors.dot(step, step));
        // So far out, rounding error may have decided the step's sign.
        return DoubleStream.of(stride, -stride)
                .anyMatch(multiple -> workspace.expand(
                                here.moved(workspace.fixed, multiple, step, new double[random.length]), unscaled)
                        > value - NO_LOSS);
    }

    /**
     * Whether the fixed and the whitened random effects together put every outcome on its right side, so that a large
     * multiple of them all predicts it with certainty. An effect for nearly each row can always do that, so it counts
     * only with at least two rows for each.
     */
    public static boolean areSeparatedWithinGroups(Workspace workspace, Effects fixed, double[] random) {
        int rowCount = workspace.design.rowCount();
        if (!(workspace.design.likelihood() instanceof IndependentLikelihood rows)
                || rows.isLinearNormal()
                || rows instanceof PredictorsLikelihood
                || random.length == 0
                || 2 * random.length > rowCount) {
            return false;
        }
        double[] parameters = fixed.parameters().clone();
        Arrays.stream(workspace.fixed.locations()).forEach(j -> parameters[j] *= CERTAIN);
        Density density = rows.given(parameters);
        Derivatives ignored = new Derivatives();
        for (int row = 0; row < rowCount; row++) {
            double predictor = workspace.fixed.matrix.rowTimes(row, fixed.coefficients());
            for (int entry = 0; entry < workspace.random.entriesPerRow(); entry++) {
                predictor += random[workspace.random.column(row, entry)] * workspace.random.value(row, entry);
            }
            if (!(Math.abs(density.evaluate(row, CERTAIN * predictor, ignored)) < NO_LOSS)) {
                return false;
            }
        }
        return true;
    }

    /** Whether the latest predictor fits some extreme row perfectly. A partial likelihood has no rows to ask. */
    public static boolean mayBeSeparated(Workspace workspace) {
        double unit = workspace.design.likelihood().predictorScale();
        return workspace
                .surface
                .rows()
                .map(rows -> IntStream.range(0, rows.score().length)
                        .anyMatch(
                                row -> Math.abs(rows.score()[row]) * unit < PERFECT && side(workspace, rows, row) != 0))
                .orElse(true);
    }

    /** Whether most levels of some term have all their rows at one extreme. Their effects are then far from normal. */
    public static boolean fillMostLevels(Workspace workspace) {
        return workspace
                .surface
                .rows()
                .filter(rows -> fillMostLevels(workspace, rows))
                .isPresent();
    }

    private static boolean fillMostLevels(Workspace workspace, RowSurface rows) {
        for (TermBlock term : workspace.random.terms()) {
            int[] sides = new int[term.levelCount];
            boolean[] bounded = new boolean[term.levelCount];
            int boundedCount = 0;
            for (int row = 0; row < term.levelOfRows.length && 2 * boundedCount <= bounded.length; row++) {
                int level = term.levelOfRows[row];
                int sign = (int) Math.signum(rows.score()[row]);
                if (!bounded[level] && (sign * sides[level] < 0 || side(workspace, rows, row) == 0)) {
                    bounded[level] = true;
                    boundedCount++;
                }
                sides[level] = sign;
            }
            if (2 * boundedCount <= bounded.length) {
                return true;
            }
        }
        return false;
    }

    /** The direction in which a row's density never falls; 0 if it falls in both. */
    private static int side(Workspace workspace, RowSurface rows, int row) {
        Derivatives ignored = new Derivatives();
        double here = workspace.predictor(row);
        int side = (rows.score()[row] == 0 ? here : rows.score()[row]) > 0 ? 1 : -1;
        double far = here + side * FAR * Math.max(workspace.design.likelihood().predictorScale(), Math.abs(here));
        return rows.density().evaluate(row, far, ignored) >= rows.density().evaluate(row, here, ignored) ? side : 0;
    }
}
