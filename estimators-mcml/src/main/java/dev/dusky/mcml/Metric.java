package dev.dusky.mcml;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * A positive definite guess at the information, which sets the length and the directions of the differences. No
 * combination of the parameters has a standard error above 1 in it, which is a large change in any of them.
 */
final class Metric {
    /** One sample's information is noisy, so it may change the guess by no more than this factor. */
    private static final double MOST_CHANGE = 4;

    private final double[][] matrix;

    /** From an approximation's information, which may be for only the first parameters. */
    Metric(double[][] information, int size) {
        matrix = Matrices.identity(size);
        IntStream.range(0, information.length)
                .forEach(j -> Vectors.add(matrix[j], 1, information[j], information.length));
    }

    /** A lower triangular root of the part for some parameters. */
    double[][] root(int[] free) {
        double[][] part = Matrices.select(matrix, free);
        double[][] root = Matrices.lowerFactor(part);
        if (root != null) {
            return root;
        }
        // A parameter that was held has kept links that no longer fit the rest.
        double[][] diagonal = Matrices.identity(free.length);
        IntStream.range(0, free.length).forEach(j -> diagonal[j][j] = Math.sqrt(Math.max(1, part[j][j])));
        return diagonal;
    }

    /** The rows of a root's inverse, each as a whole point. */
    double[][] directions(double[][] root, int[] free) {
        double[][] directions = new double[free.length][matrix.length];
        for (int i = 0; i < free.length; i++) {
            directions[i][free[i]] = 1;
            for (int k = 0; k < i; k++) {
                Vectors.add(directions[i], -root[i][k], directions[k]);
            }
            Vectors.scale(directions[i], 1 / root[i][i]);
        }
        return directions;
    }

    /** Moves towards the information that was observed along a root's directions. */
    void learn(int[] free, double[][] root, double[][] observed) {
        double[][] near =
                withEigenvalues(observed, value -> Math.max(1 / MOST_CHANGE, Math.min(MOST_CHANGE, Math.abs(value))));
        Matrices.place(matrix, free, withEigenvalues(Matrices.congruence(root, near), value -> Math.max(1, value)));
    }

    private static double[][] withEigenvalues(double[][] symmetric, DoubleUnaryOperator change) {
        Matrices.Eigen eigen = Matrices.eigen(Matrices.symmetrised(symmetric));
        double[][] diagonal = Matrices.identity(symmetric.length);
        IntStream.range(0, diagonal.length).forEach(k -> diagonal[k][k] = change.applyAsDouble(eigen.values()[k]));
        return Matrices.congruence(Matrices.transpose(eigen.vectors()), diagonal);
    }
}
