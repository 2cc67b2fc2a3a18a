package dev.dusky.numerics.effects;

import dev.dusky.internal.resources.Lazy;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.linear.Workers;
import java.util.Arrays;

/** Multiplies many vectors by one matrix on the block pattern. Where effects are fully crossed, it is kept whole. */
public final class PatternProduct {
    private static final int VECTORS_PER_TASK = 12;

    private final BlockPattern pattern;
    private final double[] matrix;
    private final RandomDesign random;
    private final Workers workers;
    private final Lazy<double[][]> whole;
    private final boolean isDense;

    public PatternProduct(BlockPattern pattern, double[] matrix, RandomDesign random, Workers workers) {
        this.pattern = pattern;
        this.matrix = matrix;
        this.random = random;
        this.workers = workers.forRows(pattern.size());
        whole = new Lazy<>(this::whole);
        boolean isWide = false;
        for (TermBlock term : random.terms()) {
            isWide |= term.width > 2;
        }
        isDense = isWide
                && Math.pow(random.columnCount(), 2) < 8.0 * pattern.size()
                && pattern.border().isEmpty();
    }

    /** A new array with all the zeros. */
    public double[][] whole() {
        double[][] rows = new double[random.columnCount()][random.columnCount()];
        for (int entry = 0; entry < pattern.size(); entry++) {
            rows[pattern.rows[entry]][pattern.columns[entry]] = matrix[entry];
            rows[pattern.columns[entry]][pattern.rows[entry]] = matrix[entry];
        }
        return rows;
    }

    public double[] times(double[] vector) {
        return isDense ? Matrices.multiply(new double[][] {vector}, whole.get())[0] : pattern.times(matrix, vector);
    }

    public double[][] times(double[][] vectors) {
        double[][] products = new double[vectors.length][];
        workers.run((vectors.length + VECTORS_PER_TASK - 1) / VECTORS_PER_TASK, task -> {
            int first = task * VECTORS_PER_TASK;
            double[][] own = Arrays.copyOfRange(vectors, first, Math.min(vectors.length, first + VECTORS_PER_TASK));
            double[][] found = isDense
                    ? Matrices.multiply(own, whole.get())
                    : Arrays.stream(own)
                            .map(vector -> pattern.times(matrix, vector))
                            .toArray(double[][]::new);
            System.arraycopy(found, 0, products, first, found.length);
        });
        return products;
    }
}
