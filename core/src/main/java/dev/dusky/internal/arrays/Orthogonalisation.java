package dev.dusky.internal.arrays;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Writes columns X as Q R, where Q's columns are orthogonal with mean square one and R is upper triangular. Columns
 * that are combinations of earlier ones are left out.
 *
 * @param kept the positions in X of the columns that were kept
 * @param columns Q, by columns
 * @param triangle R, by rows
 */
public record Orthogonalisation(int[] kept, double[][] columns, double[][] triangle) {
    /** Far below R's 1e-7, so that a predictor shifted by a million times its spread is still told from a constant. */
    private static final double COLLINEAR = 1e-10;

    /** Modified Gram-Schmidt. The arrays given become the columns of Q, so pass copies. */
    public static Orthogonalisation of(double[][] original) {
        double[] sizes = new double[original.length];
        for (int j = 0; j < sizes.length; j++) {
            sizes[j] = rootMeanSquare(original[j]);
        }
        return of(original, sizes);
    }

    /** The same for what is left of columns that had these root mean squares. */
    static Orthogonalisation of(double[][] original, double[] sizes) {
        List<double[]> basis = new ArrayList<>();
        int[] kept = new int[original.length];
        double[][] triangle = new double[original.length][original.length];
        for (int j = 0; j < original.length; j++) {
            double[] column = original[j];
            double size = sizes[j];
            double[] projections = new double[basis.size()];
            double left = sweep(column, basis, projections);
            if (left < 1e-3 * size) {
                // Cancellation has cost orthogonality; a second sweep restores it.
                left = sweep(column, basis, projections);
            }
            if (left > COLLINEAR * size) {
                int rank = basis.size();
                for (int i = 0; i < rank; i++) {
                    triangle[i][rank] = projections[i];
                }
                triangle[rank][rank] = left;
                kept[rank] = j;
                Vectors.scale(column, 1 / left);
                basis.add(column);
            }
        }
        int rank = basis.size();
        return new Orthogonalisation(
                Arrays.copyOf(kept, rank),
                basis.toArray(double[][]::new),
                Arrays.stream(triangle, 0, rank)
                        .map(row -> Arrays.copyOf(row, rank))
                        .toArray(double[][]::new));
    }

    /** The inverse of R: X times it is Q. */
    public double[][] inverseTriangle() {
        int size = triangle.length;
        double[][] inverse = new double[size][size];
        for (int i = size - 1; i >= 0; i--) {
            inverse[i][i] = 1;
            for (int k = i + 1; k < size; k++) {
                Vectors.add(inverse[i], -triangle[i][k], inverse[k]);
            }
            Vectors.scale(inverse[i], 1 / triangle[i][i]);
        }
        return inverse;
    }

    private static double sweep(double[] column, List<double[]> basis, double[] projections) {
        for (int i = 0; i < projections.length; i++) {
            double projection = Vectors.dot(column, basis.get(i)) / column.length;
            Vectors.add(column, -projection, basis.get(i));
            projections[i] += projection;
        }
        return rootMeanSquare(column);
    }

    static double rootMeanSquare(double[] column) {
        return Math.sqrt(Vectors.dot(column, column) / column.length);
    }
}
