package dev.dusky.numerics.propagation;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Workspace;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * What expectation propagation leaves out of the log-likelihood, to second order (Opper, Paquet and Winther 2013). It
 * matches two moments of each row's predictor. The higher ones, as the expectations h of Hermite polynomials, add
 * h[i][k] h[j][k] r^k / k! for each order k and each pair of rows whose predictors have the correlation r. Here r is
 * taken to come from one shared effect at a time, so that the sum over pairs is the square of a sum over rows.
 */
final class PairCorrection {
    /** The third and the fourth. Under a skewed density the later terms grow. */
    private static final int ORDERS = 2;

    private PairCorrection() {}

    static double of(Workspace workspace, Sweep sweep) {
        float[][] moments = sweep.hermiteMoments(ORDERS);
        return IntStream.range(0, workspace.random.terms().size())
                .mapToDouble(t -> ofTerm(workspace, sweep, t, moments))
                .sum();
    }

    private static double ofTerm(Workspace workspace, Sweep sweep, int t, float[][] moments) {
        TermBlock term = workspace.random.terms().get(t);
        double[] covariance = sweep.inverse.covariance();
        // A level's effects are made independent. One with no variance of its own adds nothing.
        List<Optional<DenseCholesky>> levels = IntStream.range(0, term.levelCount)
                .mapToObj(level -> {
                    double[][] block = workspace.pattern.diagonalBlock(covariance, t, level);
                    double trace = Matrices.dot(block, Matrices.identity(block.length));
                    IntStream.range(0, block.length).forEach(c -> block[c][c] += 1e-10 * trace);
                    return Optional.ofNullable(DenseCholesky.of(block));
                })
                .toList();
        double[][] sums = new double[ORDERS][term.levelCount * term.width];
        double[] squares = new double[ORDERS];
        double[] correlations = new double[term.width];
        for (int row = 0; row < sweep.variances.length; row++) {
            DenseCholesky level = levels.get(term.levelOfRows[row]).orElse(null);
            if (level == null || !(sweep.variances[row] > 0)) {
                continue;
            }
            for (int c = 0; c < term.width; c++) {
                correlations[c] = withPredictor(workspace, covariance, row, t, c) / Math.sqrt(sweep.variances[row]);
            }
            level.standardise(correlations);
            for (int c = 0; c < term.width; c++) {
                double power = correlations[c] * correlations[c];
                for (int k = 0; k < ORDERS; k++) {
                    power *= correlations[c];
                    sums[k][term.levelOfRows[row] * term.width + c] += power * moments[k][row];
                    squares[k] += power * moments[k][row] * power * moments[k][row];
                }
            }
        }
        return IntStream.range(0, ORDERS)
                .mapToDouble(k ->
                        (Vectors.dot(sums[k], sums[k]) - squares[k]) / (2 * CombinatoricsUtils.factorialDouble(k + 3)))
                .sum();
    }

    /** The covariance of one of a row's effects with its predictor. */
    private static double withPredictor(Workspace workspace, double[] covariance, int row, int term, int column) {
        double sum = 0;
        for (int other = 0; other < workspace.random.terms().size(); other++) {
            double[][] columns = workspace.random.terms().get(other).columns;
            for (int c = 0; c < columns.length; c++) {
                sum += columns[c][row] * covariance[workspace.pattern.entry(row, term, column, other, c)];
            }
        }
        return sum;
    }
}
