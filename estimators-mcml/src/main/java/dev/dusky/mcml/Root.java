package dev.dusky.mcml;

import dev.dusky.internal.arrays.Vectors;
import java.util.function.UnaryOperator;

/** A root R of an approximation to the inverse of H, the curvature of the log-posterior in the spherical effects. */
sealed interface Root permits SparseRoot, KernelRoot {
    /** R z. */
    double[] times(double[] standard);

    /** R' g. */
    double[] transposeTimes(double[] gradient);

    /** log det R + log det Q / 2. */
    double logDeterminant();

    /**
     * Solves a system whose inverse is near R R', by conjugate gradients. Any vector would leave the likelihood exact,
     * and a better one only makes it less noisy; so it stops, unfinished, where the matrix is not positive definite.
     *
     * @param restriction zeroes the unknowns that are left out
     */
    default double[] solve(UnaryOperator<double[]> matrix, double[] side, UnaryOperator<double[]> restriction) {
        double[] solution = new double[side.length];
        double[] residual = restriction.apply(side.clone());
        double[] direction = restriction.apply(times(transposeTimes(residual)));
        double error = Vectors.dot(residual, direction);
        double target = 1e-14 * error;
        for (int iteration = 0; iteration < 200 && error > target; iteration++) {
            double[] image = restriction.apply(matrix.apply(direction));
            double length = error / Vectors.dot(direction, image);
            if (!(length > 0 && Double.isFinite(length))) {
                break;
            }
            Vectors.add(solution, length, direction);
            Vectors.add(residual, -length, image);
            double[] preconditioned = restriction.apply(times(transposeTimes(residual)));
            double next = Vectors.dot(residual, preconditioned);
            direction = Vectors.sum(preconditioned, next / error, direction);
            error = next;
        }
        return solution;
    }
}
