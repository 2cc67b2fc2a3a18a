package dev.dusky.numerics.mixed;

import dev.dusky.internal.Vectors;
import dev.dusky.numerics.linear.SparseCholesky;
import dev.dusky.numerics.linear.Workers;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Factors and solves H = L'ML + Q, where M = Z'BZ. It holds the latest factorisation. */
public final class EffectsSystem {
    /** The relative error, squared, at which an iterative solve stops; Newton's method removes the rest. */
    private static final double ITERATIVE_TOLERANCE = 1e-8;

    private final RandomDesign random;
    private final BlockPattern pattern;
    private final SparseCholesky cholesky;
    private final double[] precision;
    private final int iterationBudget;
    private double @Nullable [] factoredMatrix;
    private double[][][] factoredFactors = {};

    /**
     * What the inverse of H gives.
     *
     * @param covariance L inverse(H) L', the covariance of the effects given the data, on the block pattern
     * @param logDeterminantGradient the derivative of log det H in each term's L, with M held fixed
     */
    public record Inverse(double[] covariance, double[][][] logDeterminantGradient) {}

    EffectsSystem(RandomDesign random, BlockPattern pattern, Workers workers) {
        this.random = random;
        this.pattern = pattern;
        cholesky = new SparseCholesky(pattern.rows, pattern.columns, pattern.eliminationOrder(), workers);
        precision = pattern.precision();
        iterationBudget = (int) Math.min(40, cholesky.factorCostInSolves() / 2);
    }

    /** Factors H unless these very arrays were the last factored. False if H is not positive definite. */
    public boolean factor(double[] matrix, double[][][] factors) {
        if (matrix != factoredMatrix || factors != factoredFactors) {
            double[] entries = pattern.transform(matrix, factors);
            Vectors.add(entries, 1, precision);
            factoredMatrix = cholesky.factor(entries) < 0 ? matrix : null;
            factoredFactors = factors;
        }
        return factoredMatrix != null;
    }

    /** Solves with the latest factorisation. */
    public double[] solve(double[] side) {
        return cholesky.solve(side);
    }

    /**
     * Solves to a few digits; null if H is not positive definite. Where factoring is dear, the latest factorisation
     * preconditions conjugate gradients instead.
     */
    double @Nullable [] solveRoughly(double[] matrix, double[][][] factors, double[] side) {
        if (factoredMatrix != null && iterationBudget >= 4) {
            double[] solution = new double[side.length];
            double[] residual = side.clone();
            double[] direction = solve(residual);
            double error = Vectors.dot(residual, direction);
            double target = ITERATIVE_TOLERANCE * error;
            for (int iteration = 0; iteration < iterationBudget && error > target; iteration++) {
                double[] image = times(matrix, factors, direction);
                double curvature = Vectors.dot(direction, image);
                if (!(curvature > 0)) {
                    break;
                }
                Vectors.add(solution, error / curvature, direction);
                Vectors.add(residual, -error / curvature, image);
                double[] preconditioned = solve(residual);
                double next = Vectors.dot(residual, preconditioned);
                direction = Vectors.sum(preconditioned, next / error, direction);
                error = next;
            }
            if (error <= target) {
                return solution;
            }
        }
        return factor(matrix, factors) ? solve(side) : null;
    }

    /** H times a vector. */
    double[] times(double[] matrix, double[][][] factors, double[] vector) {
        double[] product =
                random.factorTransposeTimes(factors, pattern.times(matrix, random.factorTimes(factors, vector)));
        Vectors.add(product, 1, random.precisionTimes(vector));
        return product;
    }

    /** log det H less log det Q. */
    public double logDeterminant() {
        return cholesky.logDeterminant() - random.precisionLogDeterminant();
    }

    /** See {@link SparseCholesky#standardise}. */
    public double[] standardise(double[] side) {
        return cholesky.standardise(side);
    }

    /** See {@link SparseCholesky#colour}. */
    public double[] colour(double[] standard) {
        return cholesky.colour(standard);
    }

    /** The inverse of H on the block pattern. */
    public double[] sphericalInverse() {
        return cholesky.inverse();
    }

    /** L S L', for S on the block pattern. */
    public double[] toEffects(double[] spherical) {
        return pattern.transform(spherical, RandomDesign.transposed(factoredFactors));
    }

    public Inverse inverse() {
        return inverse(cholesky.inverse());
    }

    /** The same, with another matrix in the place of the inverse of H. */
    public Inverse inverse(double[] inverse) {
        return new Inverse(
                toEffects(inverse),
                pattern.traceGradient(Objects.requireNonNull(factoredMatrix), inverse, factoredFactors));
    }
}
