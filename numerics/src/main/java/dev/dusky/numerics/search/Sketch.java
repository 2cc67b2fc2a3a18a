package dev.dusky.numerics.search;

import dev.dusky.fit.Estimate;
import dev.dusky.numerics.linear.Matrices;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The estimates by which a user would tell two maxima apart.
 *
 * @param slopes the fixed effects whose columns vary, with their standard errors in the working model
 * @param covariances for each random term, that of its whitened coefficients
 */
public record Sketch(List<Estimate> slopes, List<double[][]> covariances) {
    /** The variance that a term adds to a typical row. */
    double variance(int term) {
        double[][] covariance = covariances.get(term);
        return IntStream.range(0, covariance.length)
                .mapToDouble(c -> covariance[c][c])
                .sum();
    }

    /** How far a term's covariance is from another sketch's, as a variance. */
    double distance(Sketch other, int term) {
        double[][] difference = Matrices.sum(covariances.get(term), -1, other.covariances.get(term));
        return Math.sqrt(Matrices.dot(difference, difference));
    }

    /** How far a slope is from another sketch's, in standard errors. */
    double shift(Sketch other, int slope) {
        return Math.abs(other.slopes.get(slope).estimate() - slopes.get(slope).estimate())
                / slopes.get(slope).standardError().orElseThrow();
    }
}
