package dev.dusky.numerics.laplace;

import dev.dusky.internal.arrays.MatrixColumn;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.RandomDesign;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.numerics.mode.RowSurface;
import dev.dusky.numerics.mode.WorkingModel;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.spi.Derivatives;
import java.util.Arrays;
import java.util.List;

/**
 * Minus the second derivatives of the Laplace approximation among the coefficients of X, with no search for a mode and
 * no density for each of them. With A the derivative of the predictor at the mode, P = Z L inverse(H) L'Z', h its
 * diagonal, w the rows' curvature and s = -P (h w') / 2, they are
 *
 * <pre>F + A' diag(h w'' / 2 + s w') A - (w' A)' (P o P) (w' A) / 2</pre>
 *
 * where F is the working model's information and o multiplies entry by entry.
 */
final class CoefficientCurvature {
    /** For fewer coefficients, differences of the gradient cost little. */
    private static final int FEWEST = 12;
    /** Columns that are taken together, so that H is factored at the mode once for them all. */
    private static final int BATCH = 32;
    /** A bound on the relative change in H from which P o P is differenced. */
    private static final double CHANGE = 1e-4;

    private final Workspace workspace;
    private final RowSurface rows;
    private final TermMatrices factors;
    private final WorkingModel model;
    private final WorkingModel.Solution solution;
    private final List<MatrixColumn> columns;
    private final double[] covariance;
    private final double[] leverages;
    private final double[] direction;
    private final double[] scratch;

    private CoefficientCurvature(
            Workspace workspace, RowSurface rows, LaplaceLikelihood.Expansion expansion, TermMatrices factors) {
        this.workspace = workspace;
        this.rows = rows;
        this.factors = factors;
        columns = workspace.fixed.matrix.columns();
        model = expansion.model();
        solution = expansion.solution();
        model.factor(factors);
        covariance = workspace.system.toEffects(workspace.system.sphericalInverse());
        leverages = workspace.rowVector();
        workspace.pattern.quadraticForms(covariance, leverages);
        direction = workspace.rowVector();
        scratch = workspace.rowVector();
    }

    /** In the inner basis; no rows where it does not apply. */
    static double[][] of(Workspace workspace, LaplaceLikelihood.State at, TermMatrices factors) {
        LaplaceLikelihood.Expansion expansion = at.expansion();
        if (workspace.fixed.columnCount() < FEWEST
                || expansion == null
                || !(workspace.surface instanceof RowSurface rows)
                || !workspace.random.kernels.isEmpty()
                || workspace.system.isStochastic()) {
            return new double[0][];
        }
        workspace.expand(at.effects(), factors);
        // A working model that had to be made concave does not hold the true F.
        if (!Arrays.equals(expansion.model().matrix, rows.projectCurvature())) {
            return new double[0][];
        }
        double[][] curvature = new CoefficientCurvature(workspace, rows, expansion, factors).matrix();
        return Double.isFinite(Matrices.dot(curvature, curvature)) ? curvature : new double[0][];
    }

    private double[][] matrix() {
        int count = workspace.fixed.columnCount();
        double[] diagonal = diagonal();
        double[][] curvature = new double[count][];
        for (int first = 0; first < count; first += BATCH) {
            Workers.checkInterrupt();
            double[][] batch = new double[Math.min(BATCH, count - first)][];
            for (int k = 0; k < batch.length; k++) {
                batch[k] = solution.slopes().of(first + k);
            }
            for (int k = 0; k < batch.length; k++) {
                double[] image = image(first + k, batch[k], diagonal);
                curvature[first + k] = new double[count];
                for (int other = 0; other < count; other++) {
                    curvature[first + k][other] =
                            isComputed(first + k, other) ? columns.get(other).dot(image) : 0;
                }
                batch[k] = workspace.random.factorTransposeTimes(factors, workspace.random.transposeTimes(image));
            }
            for (int k = 0; k < batch.length; k++) {
                Vectors.add(curvature[first + k], -1, solution.slopes().transposeTimes(batch[k]));
                Vectors.add(curvature[first + k], 1, solution.fixedInformation()[first + k]);
            }
        }
        for (int j = 0; j < count; j++) {
            for (int other = 0; other < count; other++) {
                curvature[j][other] = isComputed(j, other) ? curvature[j][other] : curvature[other][j];
            }
        }
        model.factor(factors);
        return curvature;
    }

    /** Of two entries that are equal, the one whose product with a column of X is the cheaper. */
    private boolean isComputed(int row, int column) {
        int difference = columns.get(column).entryCount() - columns.get(row).entryCount();
        return difference < 0 || (difference == 0 && column <= row);
    }

    /** h w'' / 2 + s w'. No family gives w'', so it is a central difference. */
    private double[] diagonal() {
        RandomDesign random = workspace.random;
        double[] slopes = rows.weightSlopes();
        Arrays.setAll(scratch, row -> -leverages[row] * slopes[row] / 2);
        double[] diagonal = workspace.rowVector();
        random.addTimes(
                random.factorTimes(
                        factors,
                        workspace.system.solve(random.factorTransposeTimes(factors, random.transposeTimes(scratch)))),
                diagonal);
        double scale = workspace.design.likelihood().predictorScale();
        workspace.workers.split(diagonal.length, (from, to) -> {
            Derivatives above = new Derivatives();
            Derivatives below = new Derivatives();
            for (int row = from; row < to; row++) {
                double step = 1e-4 * Math.min(scale, 1 / Math.sqrt(Math.abs(rows.weights()[row])));
                double both = rows.density().evaluate(row, workspace.predictor(row) + step, above)
                        + rows.density().evaluate(row, workspace.predictor(row) - step, below);
                double bend = Double.isFinite(both)
                        ? (above.curvatureSlope() - below.curvatureSlope()) / (2 * step)
                        : Double.NaN;
                diagonal[row] = leverages[row] * bend / 2 + diagonal[row] * slopes[row];
            }
        });
        return diagonal;
    }

    /** What A' multiplies, for one column of A. The array is used again. */
    private double[] image(int column, double[] slopesOfEffects, double[] diagonal) {
        double[] slopes = rows.weightSlopes();
        double[] effects = workspace.random.factorTimes(factors, slopesOfEffects);
        Vectors.scale(effects, -1);
        Arrays.fill(direction, 0);
        columns.get(column).addTo(direction, 1);
        double size = workspace.random.workers.sum(direction.length, (from, to) -> {
            workspace.random.addTimes(effects, direction, from, to);
            double sum = 0;
            for (int row = from; row < to; row++) {
                scratch[row] = slopes[row] * direction[row];
                sum += Math.abs(scratch[row]) * leverages[row];
                direction[row] *= diagonal[row];
            }
            return sum;
        });
        if (size > 0) {
            // (P o P) t is minus the derivative of h as w moves along t.
            double step = CHANGE / size;
            double[] moved = Vectors.sum(model.matrix, step, workspace.pattern.crossProducts(scratch));
            double multiple = workspace.system.factor(moved, factors) ? 1 / (2 * step) : Double.NaN;
            double[] change = workspace.system.toEffects(workspace.system.sphericalInverse());
            Vectors.add(change, -1, covariance);
            workspace.pattern.quadraticForms(change, scratch);
            for (int row = 0; row < direction.length; row++) {
                direction[row] += multiple * slopes[row] * scratch[row];
            }
        }
        return direction;
    }
}
