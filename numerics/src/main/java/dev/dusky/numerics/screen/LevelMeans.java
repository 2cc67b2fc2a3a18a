package dev.dusky.numerics.screen;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Workspace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The part of each covariate that lies between levels: its least-squares fit Zc by the random terms' columns. The fit
 * is unweighted, because a working model's weights depend on the very effects that are to be tested.
 */
final class LevelMeans {
    /** A column with less than this share of its variation within levels, or between them, has one slope. */
    private static final double NEGLIGIBLE = 1e-9;

    /** The fit has settled once two steps together remove less than this share of what is left. */
    private static final double SETTLED = 0.01;

    private static final int MOST_STEPS = 200;

    private final Workspace workspace;

    /** Z'Z, and the columns of Z'X that have been needed. Each column of X has a mean square of 1. */
    private final double[] squares;

    private final double[][] sums;

    /** The columns that some one axis reproduces. */
    private final BitSet whollyBetween = new BitSet();

    /**
     * One column's fit.
     *
     * @param effects c, over all effects
     * @param between the share of the column's sum of squares that it reproduces
     */
    record Means(double[] effects, double between) {}

    LevelMeans(Workspace workspace) {
        this.workspace = workspace;
        double[] ones = new double[workspace.design.rowCount()];
        Arrays.fill(ones, 1);
        squares = workspace.pattern.crossProducts(ones);
        sums = new double[workspace.fixed.columnCount()][];
    }

    private double[] sums(int column) {
        if (sums[column] == null) {
            sums[column] = workspace.random.transposeTimes(
                    workspace.fixed.matrix.columns().get(column));
        }
        return sums[column];
    }

    /** By one axis of one term, for the columns that vary both within and between its levels. */
    List<Means> along(int term, Axis axis) {
        double[] counts = workspace.pattern.levelForms(squares, term, axis.direction());
        List<Means> fits = new ArrayList<>();
        for (int column : axis.columns()) {
            double[] totals = column < sums.length ? axis.along(sums(column)) : new double[counts.length];
            double[] means = Axis.means(totals, counts);
            double between = Vectors.dot(means, totals) / workspace.design.rowCount();
            if (between >= 1 - NEGLIGIBLE) {
                whollyBetween.set(column);
            } else if (between > NEGLIGIBLE) {
                fits.add(new Means(axis.spread(means, workspace.random.columnCount()), between));
            }
        }
        return fits;
    }

    /** The same by all terms together. */
    List<Means> jointly(BitSet columns) {
        double[] diagonal = diagonal();
        return columns.stream()
                .filter(column -> column < sums.length && !whollyBetween.get(column))
                .mapToObj(column -> jointly(sums(column), diagonal))
                .filter(means -> means.between > NEGLIGIBLE && means.between < 1 - NEGLIGIBLE)
                .toList();
    }

    /**
     * Conjugate gradients on Z'Z c = Z'x, preconditioned by the diagonal. They need no factorisation, do not mind that
     * Z'Z is singular, and stop after a few steps unless the column lies mostly between levels.
     */
    private Means jointly(double[] side, double[] diagonal) {
        double[] effects = new double[side.length];
        double[] residual = side.clone();
        double[] direction = Axis.means(residual, diagonal);
        double error = Vectors.dot(residual, direction);
        double between = 0;
        double lastGain = 1;
        for (int step = 0; step < MOST_STEPS && between < 1 - NEGLIGIBLE; step++) {
            double[] image = workspace.pattern.times(squares, direction);
            double length = error / Vectors.dot(direction, image);
            // At the solution only rounding error is left to follow.
            if (!(length > 0 && error > 1e-20 * workspace.design.rowCount())) {
                break;
            }
            Vectors.add(effects, length, direction);
            Vectors.add(residual, -length, image);
            double gain = length * error / workspace.design.rowCount();
            between += gain;
            if (gain + lastGain < SETTLED * (1 - between)) {
                break;
            }
            lastGain = gain;
            double[] preconditioned = Axis.means(residual, diagonal);
            double next = Vectors.dot(residual, preconditioned);
            direction = Vectors.sum(preconditioned, next / error, direction);
            error = next;
        }
        return new Means(effects, between);
    }

    private double[] diagonal() {
        double[] diagonal = new double[workspace.random.columnCount()];
        for (int t = 0; t < workspace.random.terms().size(); t++) {
            TermBlock term = workspace.random.terms().get(t);
            double[][] axes = Matrices.identity(term.width);
            for (int c = 0; c < term.width; c++) {
                double[] forms = workspace.pattern.levelForms(squares, t, axes[c]);
                for (int level = 0; level < forms.length; level++) {
                    diagonal[term.offset + level * term.width + c] = forms[level];
                }
            }
        }
        return diagonal;
    }
}
