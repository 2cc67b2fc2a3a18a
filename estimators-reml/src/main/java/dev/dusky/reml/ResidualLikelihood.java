package dev.dusky.reml;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.numerics.optimise.Evaluation;
import dev.dusky.numerics.optimise.Objective;
import dev.dusky.spi.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The residual log-likelihood (2) in the variances, with the cell means inside the covariance V held fixed. One pass
 * over the blocks gathers products of C = [X y] with W, the inverse of V, and with V's derivatives.
 */
final class ResidualLikelihood implements Objective<ResidualLikelihood.State> {
    private final CellLayout layout;
    private final PairCovariance.Factory covariance;
    private final double[] means;

    /**
     * The likelihood at some variances; the information is Fisher's.
     *
     * @param weightedMeans the cell means by weighted least squares
     * @param meanCovariance their covariance
     */
    record State(
            double[] point,
            double value,
            double[] gradient,
            double[][] information,
            double[] weightedMeans,
            double[][] meanCovariance)
            implements Evaluation {}

    ResidualLikelihood(CellLayout layout, PairCovariance.Factory covariance, double[] means) {
        this.layout = layout;
        this.covariance = covariance;
        this.means = means;
    }

    @Override
    public List<Parameter> parameters() {
        return layout.design.randomTerms().stream()
                .map(term -> Parameter.of(term.group(), Parameter.Role.SCALE, 0).atLeast(0))
                .toList();
    }

    @Override
    public @Nullable State evaluate(double[] variances, State near, boolean withInformation) {
        return evaluate(variances);
    }

    /** Null where V is not positive definite. */
    @Nullable
    State evaluate(double[] variances) {
        if (Arrays.stream(variances).anyMatch(variance -> !(variance >= 0 && variance < 1e4))) {
            return null;
        }
        PairCovariance pairs = covariance.at(layout, means, variances);
        Sums sums = new Sums(variances.length, layout.cellCount + 1);
        for (int[] rows : layout.blocks) {
            Workers.checkInterrupt();
            if (!sums.add(rows, pairs.matrices(rows))) {
                return null;
            }
        }
        int[] cells = IntStream.range(0, layout.cellCount).toArray();
        DenseCholesky normal = DenseCholesky.of(Matrices.select(sums.plain, cells));
        if (normal == null) {
            return null;
        }
        double[][] meanCovariance = normal.inverse();
        double[] estimates = normal.solve(Arrays.copyOf(sums.plain[cells.length], cells.length));
        // The residuals are C times this.
        double[] combination = DoubleStream.concat(Arrays.stream(estimates).map(mean -> -mean), DoubleStream.of(1))
                .toArray();
        ToDoubleFunction<double[][]> ofResiduals =
                products -> Vectors.dot(combination, Matrices.multiply(products, combination));
        List<double[][]> projected = Arrays.stream(sums.once)
                .map(products -> Matrices.multiply(meanCovariance, Matrices.select(products, cells)))
                .toList();
        double[] gradient = new double[variances.length];
        double[][] information = new double[variances.length][variances.length];
        for (int a = 0; a < variances.length; a++) {
            gradient[a] = (ofResiduals.applyAsDouble(sums.once[a])
                            - sums.traces[a]
                            + Matrices.dot(meanCovariance, sums.once[a]))
                    / 2;
            for (int b = 0; b <= a; b++) {
                information[a][b] = (sums.pairTraces[a][b]
                                - 2 * Matrices.dot(meanCovariance, sums.twice[a][b])
                                + Matrices.dot(projected.get(a), Matrices.transpose(projected.get(b))))
                        / 2;
                information[b][a] = information[a][b];
            }
        }
        return new State(
                variances,
                -(sums.logDeterminant + normal.logDeterminant() + ofResiduals.applyAsDouble(sums.plain)) / 2,
                gradient,
                information,
                estimates,
                meanCovariance);
    }

    /** C'WC, C'W V[a] WC and C'W V[a] W V[b] WC, and the traces of W V[a] and W V[a] W V[b]. */
    private final class Sums {
        private final double[][] plain;
        private final double[][][] once;
        private final double[][][][] twice;
        private final double[] traces;
        private final double[][] pairTraces;
        private double logDeterminant;

        Sums(int factors, int columns) {
            plain = new double[columns][columns];
            once = new double[factors][columns][columns];
            twice = new double[factors][factors][columns][columns];
            traces = new double[factors];
            pairTraces = new double[factors][factors];
        }

        boolean add(int[] rows, List<double[][]> matrices) {
            DenseCholesky cholesky = DenseCholesky.of(matrices.get(0));
            if (cholesky == null) {
                return false;
            }
            logDeterminant += cholesky.logDeterminant();
            double[][] weights = cholesky.inverse();
            int[] present = IntStream.concat(
                            Arrays.stream(rows)
                                    .map(row -> layout.cellOfRows[row])
                                    .distinct(),
                            IntStream.of(layout.cellCount))
                    .toArray();
            double[][] columns = Arrays.stream(present)
                    .mapToObj(cell -> Arrays.stream(rows)
                            .mapToDouble(row -> cell == layout.cellCount
                                    ? layout.proportions[row]
                                    : layout.cellOfRows[row] == cell ? 1 : 0)
                            .toArray())
                    .toArray(double[][]::new);
            double[][] weighted = Matrices.multiply(columns, weights);
            scatter(plain, present, Matrices.outer(weighted, columns));
            List<double[][]> products = new ArrayList<>();
            List<double[][]> moved = new ArrayList<>();
            for (int a = 0; a < traces.length; a++) {
                products.add(Matrices.multiply(matrices.get(a + 1), weights));
                moved.add(Matrices.multiply(weighted, matrices.get(a + 1)));
                traces[a] += Matrices.dot(weights, matrices.get(a + 1));
                scatter(once[a], present, Matrices.outer(moved.get(a), weighted));
                double[][] transposed = Matrices.transpose(products.get(a));
                double[][] reweighted = Matrices.multiply(moved.get(a), weights);
                for (int b = 0; b <= a; b++) {
                    pairTraces[a][b] += Matrices.dot(transposed, products.get(b));
                    scatter(twice[a][b], present, Matrices.outer(reweighted, moved.get(b)));
                }
            }
            return true;
        }

        private static void scatter(double[][] target, int[] indices, double[][] block) {
            Matrices.place(target, indices, Matrices.sum(Matrices.select(target, indices), 1, block));
        }
    }
}
