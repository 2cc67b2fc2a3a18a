package dev.dusky.mcml;

import dev.dusky.internal.arrays.Orthogonalisation;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.EffectsSystem;
import dev.dusky.numerics.linear.IncompleteCholesky;
import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The inverse of a sparse triangular factor of H. An incomplete factor misses how the means of crossed terms stand in
 * for each other, so R is then corrected in those few directions.
 */
final class SparseRoot implements Root {
    private final IncompleteCholesky.Factor factor;

    /** Orthonormal standard vectors, and the symmetric matrix that stretches them, less the identity. */
    private final double[][] directions;

    private final double[][] stretch;
    private final double logDeterminant;

    /** Null if H is not positive definite. */
    static @Nullable SparseRoot of(
            Elimination elimination, EffectsSystem.Entries entries, UnaryOperator<double[]> timesCurvature) {
        for (double raise = 0; raise < 10; raise = Math.max(0.01, 4 * raise)) {
            IncompleteCholesky.Factor factor =
                    elimination.pattern().factor(entries.values(), raise, elimination.separate());
            if (factor != null) {
                SparseRoot root = new SparseRoot(elimination, factor, entries, timesCurvature);
                return Double.isFinite(root.logDeterminant) ? root : null;
            }
        }
        return null;
    }

    private SparseRoot(
            Elimination elimination,
            IncompleteCholesky.Factor factor,
            EffectsSystem.Entries entries,
            UnaryOperator<double[]> timesCurvature) {
        this.factor = factor;
        double[][] means = elimination.means().stream().map(factor::decorrelate).toArray(double[][]::new);
        Arrays.stream(means).forEach(direction -> Arrays.fill(direction, 0, elimination.separate(), 0));
        directions = Orthogonalisation.of(means).columns();
        Arrays.stream(directions).forEach(direction -> Vectors.scale(direction, 1 / Math.sqrt(direction.length)));
        double[][] effects = Arrays.stream(directions)
                .map(direction -> factor.correlate(direction.clone()))
                .toArray(double[][]::new);
        Matrices.Eigen eigen = Matrices.eigen(Matrices.symmetrised(Matrices.outer(
                effects, Arrays.stream(effects).map(timesCurvature).toArray(double[][]::new))));
        stretch = new double[directions.length][directions.length];
        for (int k = 0; k < directions.length; k++) {
            for (int i = 0; i < directions.length; i++) {
                Vectors.add(
                        stretch[i], (1 / Math.sqrt(eigen.values()[k]) - 1) * eigen.vectors()[k][i], eigen.vectors()[k]);
            }
        }
        logDeterminant = (entries.precisionLogDeterminant()
                                - Arrays.stream(eigen.values()).map(Math::log).sum())
                        / 2
                - factor.logDeterminant();
    }

    @Override
    public double[] times(double[] standard) {
        return factor.correlate(stretched(standard.clone()));
    }

    @Override
    public double[] transposeTimes(double[] gradient) {
        return stretched(factor.standardise(gradient));
    }

    @Override
    public double logDeterminant() {
        return logDeterminant;
    }

    /** The variance of one of the separate effects, given the rest. */
    double variance(int place) {
        return Math.pow(factor.pivot(place), -2);
    }

    private double[] stretched(double[] standard) {
        double[] amounts = Matrices.multiply(stretch, Matrices.multiply(directions, standard));
        for (int k = 0; k < amounts.length; k++) {
            Vectors.add(standard, amounts[k], directions[k]);
        }
        return standard;
    }
}
