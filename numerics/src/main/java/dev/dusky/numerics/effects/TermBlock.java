package dev.dusky.numerics.effects;

import dev.dusky.design.RandomTerm;
import dev.dusky.internal.arrays.Orthogonalisation;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.linear.Workers;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One random term's part of Z, with whitened columns. Its effects lie level by level from {@link #offset}. */
public final class TermBlock {
    public final RandomTerm term;
    public final int offset;
    /** Which of the predictors that have random terms it adds to. A vector over the rows has them one after another. */
    public final int layer;

    public final int width;
    public final int levelCount;
    public final int[] levelOfRows;
    /** The whitened values, by column and then row. */
    public final double[][] columns;
    /** The user's columns are the whitened ones times this. */
    public final double[][] triangle;
    /** The user's coefficients are this times the whitened ones. */
    public final double[][] toUser;

    final boolean isIntercept;
    public final @Nullable LevelPrecision precision;

    /** What makes the precision depend on theta, if anything does. */
    public final @Nullable KernelLevels kernel;

    TermBlock(RandomTerm term, int offset, int layer, Workers workers) {
        this.layer = layer;
        this.term = term;
        this.offset = offset;
        width = term.columnNames().size();
        levelCount = term.levels().size();
        levelOfRows = term.levelOfRows();
        Orthogonalisation basis = Orthogonalisation.of(term.columns());
        if (basis.kept().length < width) {
            // Members' columns need not have full rank, and are left as they are.
            basis = new Orthogonalisation(
                    IntStream.range(0, width).toArray(), term.columns(), Matrices.identity(width));
        }
        columns = basis.columns();
        triangle = basis.triangle();
        toUser = basis.inverseTriangle();
        isIntercept = width == 1 && Arrays.stream(columns[0]).allMatch(value -> value == 1);
        precision = term.relationship()
                .map(relationship -> new LevelPrecision(term.group(), relationship, workers))
                .or(() -> KernelCovariance.of(term).map(LevelPrecision::new))
                .orElse(null);
        kernel = KernelCovariance.of(term)
                .map(covariance -> new KernelLevels(covariance, offset, workers))
                .orElse(null);
    }

    int size() {
        return width * levelCount;
    }

    /** The derivative of a row's predictor in one of its level's spherical effects. */
    public double loading(int row, double[][] factor, int effect) {
        double sum = 0;
        for (int c = 0; c < width; c++) {
            sum += columns[c][row] * factor[c][effect];
        }
        return sum;
    }

    /** The whitened form of the coefficients that are all 1 in the user's units. */
    public double[] whitenedOnes() {
        return Arrays.stream(triangle)
                .mapToDouble(row -> Arrays.stream(row).sum())
                .toArray();
    }

    /** Adds Z b to a vector over the rows. */
    void addTimes(double[] effects, double[] target, int from, int to) {
        int start = layer * levelOfRows.length;
        if (isIntercept) {
            for (int row = from; row < to; row++) {
                target[start + row] += effects[offset + levelOfRows[row]];
            }
            return;
        }
        for (int c = 0; c < width; c++) {
            double[] column = columns[c];
            for (int row = from; row < to; row++) {
                target[start + row] += column[row] * effects[offset + levelOfRows[row] * width + c];
            }
        }
    }

    /** Adds Z'v to a vector over the effects. A v that ends before this term's layer is zero there. */
    void addTransposeTimes(double[] vector, double[] target) {
        int start = layer * levelOfRows.length;
        int count = start < vector.length ? levelOfRows.length : 0;
        if (isIntercept) {
            for (int row = 0; row < count; row++) {
                target[offset + levelOfRows[row]] += vector[start + row];
            }
            return;
        }
        for (int c = 0; c < width; c++) {
            double[] column = columns[c];
            for (int row = 0; row < count; row++) {
                target[offset + levelOfRows[row] * width + c] += column[row] * vector[start + row];
            }
        }
    }

    /** Adds a matrix times each level's coefficients to that level's in the target. */
    public void addTransformed(double[][] matrix, double[] effects, double[] target) {
        int end = offset + size();
        if (width == 2) {
            // An intercept and one slope are common, and one pass serves where the loops below take four.
            double[] first = matrix[0];
            double[] second = matrix[1];
            for (int at = offset; at < end; at += 2) {
                target[at] += first[0] * effects[at] + first[1] * effects[at + 1];
                target[at + 1] += second[0] * effects[at] + second[1] * effects[at + 1];
            }
            return;
        }
        for (int i = 0; i < width; i++) {
            for (int j = 0; j < width; j++) {
                double entry = matrix[i][j];
                for (int at = offset; entry != 0 && at < end; at += width) {
                    target[at + i] += entry * effects[at + j];
                }
            }
        }
    }

    /** The sum over levels of the outer products of their coefficients in two vectors. */
    public double[][] outer(double[] left, double[] right) {
        double[][] sums = new double[width][width];
        int end = offset + size();
        for (int i = 0; i < width; i++) {
            for (int j = 0; j < width; j++) {
                double sum = 0;
                for (int at = offset; at < end; at += width) {
                    sum += left[at + i] * right[at + j];
                }
                sums[i][j] = sum;
            }
        }
        return sums;
    }

    /** Applies, in place, an operation over the levels to each coefficient. */
    void mapLevels(double[] effects, UnaryOperator<double[]> operation) {
        for (int c = 0; c < width; c++) {
            int first = offset + c;
            double[] mapped = operation.apply(IntStream.range(0, levelCount)
                    .mapToDouble(level -> effects[first + level * width])
                    .toArray());
            for (int level = 0; level < levelCount; level++) {
                effects[first + level * width] = mapped[level];
            }
        }
    }
}
