package dev.dusky.inference;

import dev.dusky.internal.arrays.Vectors;

/** Solves with a small lower triangular matrix G. */
final class Triangles {
    private Triangles() {}

    /** The inverse of G times a vector. */
    static double[] solve(double[][] lower, double[] side) {
        double[] solution = new double[side.length];
        for (int i = 0; i < side.length; i++) {
            solution[i] = (side[i] - Vectors.dot(lower[i], solution, i)) / lower[i][i];
        }
        return solution;
    }

    /** The inverse of G' times a vector. */
    static double[] solveTransposed(double[][] lower, double[] side) {
        double[] solution = side.clone();
        for (int i = side.length - 1; i >= 0; i--) {
            solution[i] /= lower[i][i];
            Vectors.add(solution, -solution[i], lower[i], i);
        }
        return solution;
    }
}
