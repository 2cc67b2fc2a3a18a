package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.apache.commons.math3.special.Erf;

/**
 * The largest size among the parts of a multivariate t, for Dunnett's test with any correlations.
 *
 * <p>With the correlation L L' of rank k, T = r L u for a uniform direction u and an independent radius, of which r^2 /
 * k is F on k and df degrees of freedom (Genz and Bretz's spherical-radial form). So P(max |T| &gt; t) is the average
 * over directions of P(r &gt; t / max |L u|). One part's tail is known, and is the same average with its own |L u|; the
 * ratio of the two averages has the smaller error, and lies between one and the number of parts, as it must. The
 * directions are Sobol's points, so the result is always the same.
 */
final class LargestT implements Multiplicity.LargestTail {
    private static final int MOST_PARTS = 200;
    private static final int DIRECTIONS = 1 << 17;
    private static final int BINS = 1024;

    private final int count;
    private final int rank;
    /** How often the largest |L u|, and any one of them, fell at each of the bins' edges from 0 to 1. */
    private final double[] ofLargest = new double[BINS + 2];

    private final double[] ofOne = new double[BINS + 2];

    LargestT(double[][] covariance) {
        count = covariance.length;
        if (count > MOST_PARTS) {
            throw new InputException(
                            Code.TOO_LARGE,
                            "Dunnett's adjustment allows " + MOST_PARTS + " comparisons in a family, not " + count
                                    + ". Use holm or bonferroni.")
                    .withSettings("adjust");
        }
        double[][] root = correlationRoot(covariance);
        rank = root[0].length;
        SobolSequenceGenerator points = new SobolSequenceGenerator(rank);
        for (int i = 0; i < DIRECTIONS; i++) {
            double[] normal = Arrays.stream(points.nextVector())
                    .map(share -> Erf.erfInv(2 * share - 1 + 1.0 / DIRECTIONS))
                    .toArray();
            double length = Math.sqrt(Vectors.dot(normal, normal));
            double largest = 0;
            for (double[] row : root) {
                double size = Math.min(1, Math.abs(Vectors.dot(row, normal)) / length);
                tally(ofOne, size);
                largest = Math.max(largest, size);
            }
            tally(ofLargest, largest);
        }
    }

    @Override
    public double beyond(double size, double freedom) {
        double any = 0;
        double each = 0;
        for (int bin = 1; bin <= BINS; bin++) {
            double radius = size * BINS / bin;
            double tail = ofOne[bin] == 0 ? 0 : Tests.tail(radius * radius, rank, freedom);
            any += ofLargest[bin] * tail;
            each += ofOne[bin] * tail;
        }
        return Multiplicity.single(size, freedom) * count * (each > 0 ? any / each : 1);
    }

    /** Shares a value between the edges on either side, so that the sum is exact for a linear function. */
    private static void tally(double[] counts, double value) {
        int bin = (int) (value * BINS);
        double past = value * BINS - bin;
        counts[bin] += 1 - past;
        counts[bin + 1] += past;
    }

    /** By principal components, the largest first, where Sobol's points are most even. */
    private static double[][] correlationRoot(double[][] covariance) {
        int size = covariance.length;
        double[][] correlation = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                correlation[i][j] = covariance[i][j] / Math.sqrt(covariance[i][i]) / Math.sqrt(covariance[j][j]);
                correlation[j][i] = correlation[i][j];
            }
        }
        EigenDecomposition eigen = new EigenDecomposition(new Array2DRowRealMatrix(correlation, false));
        return Matrices.transpose(IntStream.range(0, size)
                .filter(j -> eigen.getRealEigenvalue(j) > 1e-10)
                .mapToObj(j -> eigen.getEigenvector(j)
                        .mapMultiply(Math.sqrt(eigen.getRealEigenvalue(j)))
                        .toArray())
                .toArray(double[][]::new));
    }
}
