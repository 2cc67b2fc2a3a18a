package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.fit.Fit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * The posterior of a normal model whose groups all have the same X and Z, by brute force: draws of the covariances from
 * the prior, weighted by the likelihood with every effect integrated out in closed form. Of a fit it takes only the
 * printed prior.
 */
final class BalancedPosterior {
    private static final int DRAWS = 120_000;

    private final List<Draw> draws = new ArrayList<>();

    /** A draw of the random coefficients' covariance, with the log of any prior weight. */
    record Spread(double[][] covariance, double logWeight) {}

    /** A normal prior of the fixed effects, which is flat if its precision is zero. */
    record Fixed(double[] mean, RealMatrix precision) {
        static Fixed flat(int count) {
            return new Fixed(new double[count], MatrixUtils.createRealMatrix(count, count));
        }
    }

    record Draw(double[][] covariance, double dispersion, double[] fixed, double logWeight) {}

    /** The responses are by group, and X and Z by row. */
    BalancedPosterior(
            Fit fit, double[][] responses, double[][] x, double[][] z, Fixed fixed, Function<Random, Spread> prior) {
        RealMatrix fixedColumns = MatrixUtils.createRealMatrix(x);
        RealMatrix randomColumns = MatrixUtils.createRealMatrix(z);
        RealVector total = MatrixUtils.createRealVector(new double[x.length]);
        RealMatrix squares = MatrixUtils.createRealMatrix(x.length, x.length);
        for (double[] group : responses) {
            RealVector residual = MatrixUtils.createRealVector(group)
                    .subtract(MatrixUtils.createRealVector(fixedColumns.operate(fixed.mean)));
            total = total.add(residual);
            squares = squares.add(residual.outerProduct(residual));
        }
        double centre = printed(fit, "log dispersion", "mean");
        double width = printed(fit, "log dispersion", "sd");
        Random random = new Random(1);
        while (draws.size() < DRAWS) {
            Spread spread = prior.apply(random);
            if (!Double.isFinite(spread.logWeight)) {
                continue;
            }
            // The log dispersion is drawn evenly from where these tests' likelihoods live, and weighted by its prior.
            double shift = random.nextDouble(-2.6, 1.2);
            double dispersion = Math.exp(centre + shift);
            CholeskyDecomposition marginal = cholesky(randomColumns
                    .multiply(MatrixUtils.createRealMatrix(spread.covariance))
                    .multiply(randomColumns.transpose())
                    .add(MatrixUtils.createRealIdentityMatrix(x.length).scalarMultiply(dispersion)));
            DecompositionSolver solver = marginal.getSolver();
            RealMatrix weighted = solver.solve(fixedColumns).transpose();
            CholeskyDecomposition information = cholesky(weighted.multiply(fixedColumns)
                    .scalarMultiply(responses.length)
                    .add(fixed.precision));
            RealVector score = weighted.operate(total);
            double deviance = Math.pow(shift / width, 2)
                    + responses.length * Math.log(marginal.getDeterminant())
                    + Math.log(information.getDeterminant())
                    + solver.solve(squares).getTrace()
                    - score.dotProduct(information.getSolver().solve(score));
            RealVector noise = information.getL().operate(score.map(unused -> random.nextGaussian()));
            RealVector effects =
                    information.getSolver().solve(score.add(noise)).add(MatrixUtils.createRealVector(fixed.mean));
            draws.add(new Draw(spread.covariance, dispersion, effects.toArray(), spread.logWeight - deviance / 2));
        }
    }

    /** The number in a row and column of a fit's table of priors. */
    static double printed(Fit fit, String parameter, String constant) {
        return fit.tables()
                .get("priors")
                .where("parameter", parameter)
                .column(constant)
                .numbers()[0];
    }

    /** Asserts that a tenth, half and nine tenths of a fit's draws of a quantity lie below those quantiles. */
    void assertMatches(Fit fit, String name, ToDoubleFunction<Draw> quantity) {
        double[] sampled = fit.tables().get("draws").column(name).numbers();
        double top = draws.stream().mapToDouble(Draw::logWeight).max().orElseThrow();
        List<Draw> sorted =
                draws.stream().sorted(Comparator.comparingDouble(quantity)).toList();
        double[] mass = sorted.stream()
                .mapToDouble(draw -> Math.exp(draw.logWeight - top))
                .toArray();
        Arrays.parallelPrefix(mass, Double::sum);
        for (double share : new double[] {0.1, 0.5, 0.9}) {
            int place = Arrays.binarySearch(mass, share * mass[mass.length - 1]);
            double quantile = quantity.applyAsDouble(sorted.get(place < 0 ? -place - 1 : place));
            assertThat((double) Arrays.stream(sampled)
                                    .filter(value -> value < quantile)
                                    .count()
                            / sampled.length)
                    .as("the share of %s below %s", name, quantile)
                    .isCloseTo(share, within(0.035));
        }
    }

    private static CholeskyDecomposition cholesky(RealMatrix matrix) {
        return new CholeskyDecomposition(matrix.add(matrix.transpose()).scalarMultiply(0.5), 1, 0);
    }
}
