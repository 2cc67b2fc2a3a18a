package dev.dusky.internal.residual;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.resources.Lazy;
import dev.dusky.spi.TermCovariance;
import java.util.Arrays;
import java.util.function.Supplier;

/** The covariances L L' of some occasions, or their correlations, with derivatives in some of the parameters. */
final class OccasionTable implements ResidualShape.Covariances {
    private final double[][] factor;
    private final double[][] covariance;
    private final boolean correlationOnly;
    private final Supplier<double[][][]> derivatives;

    OccasionTable(TermCovariance structure, double[] parameters, int[] free, boolean correlationOnly) {
        this.correlationOnly = correlationOnly;
        factor = structure.factor(parameters);
        covariance = timesTransposedFactor(factor);
        derivatives = new Lazy<>(() -> Arrays.stream(free)
                .mapToObj(j -> timesTransposedFactor(structure.factorDerivative(parameters, j)))
                .toArray(double[][][]::new));
    }

    @Override
    public double between(double[] place, double[] other) {
        return entry((int) place[0], (int) other[0]);
    }

    @Override
    public double between(double[] place, double[] other, double[] gradient) {
        return entry((int) place[0], (int) other[0], gradient);
    }

    double entry(int i, int j) {
        return covariance[i][j] / divisor(i, j);
    }

    /** The derivative of L L' is H + H', where H is the derivative of L times L'. */
    double entry(int i, int j, double[] gradient) {
        double[][][] halves = derivatives.get();
        double divisor = divisor(i, j);
        double entry = covariance[i][j] / divisor;
        for (int k = 0; k < halves.length; k++) {
            double[][] half = halves[k];
            gradient[k] = (half[i][j] + half[j][i]) / divisor
                    - (correlationOnly ? entry * (half[i][i] / covariance[i][i] + half[j][j] / covariance[j][j]) : 0);
        }
        return entry;
    }

    private double divisor(int i, int j) {
        return correlationOnly ? Math.sqrt(covariance[i][i] * covariance[j][j]) : 1;
    }

    private double[][] timesTransposedFactor(double[][] left) {
        double[][] product = new double[left.length][left.length];
        for (int i = 0; i < left.length; i++) {
            // Most rows of a derivative are zero.
            boolean isZero = Vectors.dot(left[i], left[i]) == 0;
            for (int j = 0; !isZero && j < left.length; j++) {
                product[i][j] = Vectors.dot(left[i], factor[j]);
            }
        }
        return product;
    }
}
