package dev.dusky.numerics.laplace;

import dev.dusky.internal.arrays.Buckets;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.mode.RowSurface;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.spi.Derivatives;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * How far the Laplace approximation lies above the likelihood, with each effect integrated on its own and the others at
 * their modes. Where outcomes are all but certain, an effect's posterior is its prior cut off on one side. The
 * approximation does not see the cut, and Gauss-Hermite rules hardly do, so this uses the trapezoid rule in asinh.
 */
final class Overstatement {
    /** The levels of a term that stand for all. */
    private static final int SAMPLE = 100;

    /** In asinh of the distance from the mode, in the approximation's standard deviations. */
    private static final double SPACING = 0.125;

    private static final int MOST_NODES = 80;

    /** A fall in the log-integrand beyond which nothing is left. */
    private static final double NEGLIGIBLE = -12;

    private Overstatement() {}

    static double of(Workspace workspace, ParameterLayout layout, LaplaceLikelihood.State at) {
        TermMatrices factors = layout.covariances.factors(layout.theta(at.point()));
        workspace.expand(at.effects(), factors);
        double[] predictor = workspace.predictor();
        double total = 0;
        for (int t = 0; t < factors.termCount(); t++) {
            TermBlock term = workspace.random.terms().get(t);
            Buckets levels = Buckets.of(term.levelOfRows, term.levelCount);
            // Under a kernel an effect is held by its neighbours, and its own integral says nothing.
            int count = term.kernel == null ? Math.min(SAMPLE, term.levelCount) : 0;
            for (int effect = 0; effect < count * term.width; effect++) {
                int[] rows = levels.bucket((int) ((long) (effect / term.width) * term.levelCount / count));
                double[] loadings = new double[rows.length];
                for (int i = 0; i < rows.length; i++) {
                    loadings[i] = term.loading(rows[i], factors.get(t), effect % term.width);
                }
                int[] places = Arrays.stream(rows)
                        .map(row -> term.layer * term.levelOfRows.length + row)
                        .toArray();
                total += ofEffect(line(workspace, at, predictor, places, loadings)) * term.levelCount / count;
            }
        }
        return total;
    }

    /** The log-likelihood, up to a constant, after a step in one spherical effect. */
    private static DoubleUnaryOperator line(
            Workspace workspace, LaplaceLikelihood.State at, double[] predictor, int[] rows, double[] loadings) {
        Derivatives ignored = new Derivatives();
        if (workspace.surface instanceof RowSurface surface) {
            return step -> {
                double sum = 0;
                for (int i = 0; i < rows.length; i++) {
                    sum += surface.density().evaluate(rows[i], predictor[rows[i]] + step * loadings[i], ignored);
                }
                return sum;
            };
        }
        return step -> {
            double[] moved = predictor.clone();
            for (int i = 0; i < rows.length; i++) {
                moved[rows[i]] += step * loadings[i];
            }
            return workspace.surface.expand(moved, at.effects().parameters());
        };
    }

    /** At the mode the prior's slope cancels the likelihood's, which leaves the prior's curvature of 1. */
    private static double ofEffect(DoubleUnaryOperator line) {
        double small = 1e-4;
        double here = line.applyAsDouble(0);
        double above = line.applyAsDouble(small);
        double below = line.applyAsDouble(-small);
        double slope = (above - below) / (2 * small);
        double deviation = 1 / Math.sqrt(1 + Math.max(0, (2 * here - above - below) / (small * small)));
        double sum = 1;
        for (int side = -1; side <= 1; side += 2) {
            double fall = 0;
            for (int node = 1; node <= MOST_NODES && fall > NEGLIGIBLE; node++) {
                double step = side * deviation * Math.sinh(node * SPACING);
                fall = line.applyAsDouble(step) - here - step * (slope + step / 2);
                sum += fall > NEGLIGIBLE ? Math.cosh(node * SPACING) * Math.exp(fall) : 0;
            }
        }
        return Math.log(Math.sqrt(2 * Math.PI) / (sum * SPACING));
    }
}
