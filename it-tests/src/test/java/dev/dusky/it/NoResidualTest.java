package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Interval;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.Predictions;
import dev.dusky.inference.ReplicateRunner;
import dev.dusky.inference.Scale;
import dev.dusky.io.SavedFits;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.optim.univariate.UnivariatePointValuePair;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Series smoother than any autoregression, for which the best residual variance is zero. */
class NoResidualTest {
    private static final int GROUPS = 30;
    private static final int TIMES = 5;
    private static final String FORMULA = "y ~ 0 + ar1(0 + factor(t)|g)";
    private static final double[] SERIES = movingAverage();

    private static double[] movingAverage() {
        double[] noise = DoubleStream.generate(new SplittableRandom(4)::nextGaussian)
                .limit(GROUPS * (TIMES + 1))
                .toArray();
        return IntStream.range(0, GROUPS * TIMES)
                .map(row -> row + row / TIMES)
                .mapToDouble(at -> noise[at] + 0.5 * noise[at + 1])
                .toArray();
    }

    private static Table data(DoubleUnaryOperator transform) {
        return Table.of(
                Column.numeric("y", Arrays.stream(SERIES).map(transform).toArray()),
                Column.numeric(
                        "t",
                        IntStream.range(0, SERIES.length)
                                .mapToDouble(row -> row % TIMES)
                                .toArray()),
                Column.numeric(
                        "g",
                        IntStream.range(0, SERIES.length)
                                .map(row -> row / TIMES)
                                .asDoubleStream()
                                .toArray()));
    }

    private static RealMatrix covariance(double deviation, double rho, double residual) {
        double[][] covariance = new double[TIMES][TIMES];
        for (int i = 0; i < TIMES; i++) {
            for (int j = 0; j < TIMES; j++) {
                covariance[i][j] =
                        deviation * deviation * Math.pow(rho, Math.abs(i - j)) + (i == j ? residual * residual : 0);
            }
        }
        return MatrixUtils.createRealMatrix(covariance);
    }

    /**
     * From the information tr(W A W B S) / 2 for each series, where W inverts the covariance V, A and B are its
     * derivatives, and S is the identity if the information is expected, and W y y' if it is average.
     */
    private static double errorOfRho(double rho, boolean expected) {
        double deviation = maximise(sd -> logLikelihood(sd, rho, 0), 0.1, 3).getPoint();
        RealMatrix inverse = MatrixUtils.inverse(covariance(deviation, rho, 0));
        RealMatrix inRho = inverse.multiply(
                        covariance(deviation, rho + 1e-6, 0).subtract(covariance(deviation, rho - 1e-6, 0)))
                .scalarMultiply(1 / 2e-6);
        RealMatrix series = MatrixUtils.createRealMatrix(IntStream.range(0, GROUPS)
                .mapToObj(g -> Arrays.copyOfRange(SERIES, g * TIMES, (g + 1) * TIMES))
                .toArray(double[][]::new));
        RealMatrix sum = expected
                ? MatrixUtils.createRealIdentityMatrix(TIMES).scalarMultiply(GROUPS)
                : inverse.multiply(series.transpose().multiply(series));
        // The derivative in the logarithm of the variance is V itself.
        double own = inRho.multiply(inRho).multiply(sum).getTrace();
        return Math.sqrt(2 / (own - Math.pow(inRho.multiply(sum).getTrace(), 2) / sum.getTrace()));
    }

    /** The multivariate normal density of the series. */
    private static double logLikelihood(double deviation, double rho, double residual) {
        CholeskyDecomposition cholesky = new CholeskyDecomposition(covariance(deviation, rho, residual));
        double sum = 0;
        for (int first = 0; first < SERIES.length; first += TIMES) {
            RealVector y = MatrixUtils.createRealVector(Arrays.copyOfRange(SERIES, first, first + TIMES));
            sum -= (y.dotProduct(cholesky.getSolver().solve(y))
                            + Math.log(cholesky.getDeterminant())
                            + TIMES * Math.log(2 * Math.PI))
                    / 2;
        }
        return sum;
    }

    private static UnivariatePointValuePair maximise(DoubleUnaryOperator function, double low, double high) {
        return new BrentOptimizer(1e-9, 1e-9)
                .optimize(
                        MaxEval.unlimited(),
                        new UnivariateObjectiveFunction(function::applyAsDouble),
                        GoalType.MAXIMIZE,
                        new SearchInterval(low, high));
    }

    private static UnivariatePointValuePair bestRho(double residual) {
        return maximise(
                rho -> maximise(sd -> logLikelihood(sd, rho, residual), 0.1, 3).getValue(), -0.9, 0.95);
    }

    @ParameterizedTest
    @ValueSource(strings = {"laplace", "reml", "pql-ml", "pql-reml"})
    void itIsASingularFitWithItsOtherStandardErrors(String method) {
        UnivariatePointValuePair best = bestRho(0);
        Fit fit = Dusky.formula(FORMULA).method(method).fit(data(value -> value));

        assertThat(Fixtures.warningCodes(fit)).containsExactly("singular");
        assertThat(fit.dispersion()).hasValue(0);
        fit.logLikelihood().ifPresent(value -> assertThat(value).isCloseTo(best.getValue(), within(1e-6)));
        Estimate rho = fit.randomEffects().get(0).parameters().get(0);
        assertThat(rho.estimate()).isCloseTo(best.getPoint(), within(1e-4));
        assertThat(rho.standardError().orElseThrow())
                .isCloseTo(errorOfRho(best.getPoint(), method.startsWith("pql")), within(1e-4));
    }

    @Test
    void itsProfilesLeaveTheBoundary() {
        List<Interval> intervals = Intervals.profile(Dusky.formula(FORMULA).fit(data(value -> value)), 0.95);
        double cutoff = bestRho(0).getValue() - 3.841459 / 2;

        Interval residual = intervals.get(intervals.size() - 1);
        assertThat(residual.lower()).isZero();
        assertThat(bestRho(residual.upper()).getValue()).isCloseTo(cutoff, within(2e-3));
        for (double sd : Fixtures.limits(intervals.subList(0, 1))) {
            assertThat(maximise(
                                    rho -> maximise(rest -> logLikelihood(sd, rho, rest), 0, 1)
                                            .getValue(),
                                    0,
                                    0.95)
                            .getValue())
                    .isCloseTo(cutoff, within(2e-3));
        }
    }

    /** With no residual, the link of the response is the normal series itself. */
    @ParameterizedTest
    @CsvSource({"gamma, laplace", "beta, laplace", "gamma, pql-ml"})
    void otherContinuousFamiliesReachTheSameBoundary(String family, String method) {
        boolean isGamma = family.equals("gamma");
        Table data = data(value -> isGamma ? Math.exp(value / 4) : 1 / (1 + Math.exp(-value / 4)));
        double jacobian = Arrays.stream(data.column("y").numbers())
                .map(y -> Math.log(4 / (isGamma ? y : y * (1 - y))))
                .sum();

        Fit fit = Dusky.formula(FORMULA).family(family).method(method).fit(data);

        assertThat(Fixtures.warningCodes(fit)).containsExactly("singular");
        assertThat(
                        isGamma
                                ? fit.dispersion().orElseThrow()
                                : 1 / fit.parameters().get("precision"))
                .isZero();
        assertThat(fit.randomEffects().get(0).parameters().get(0).estimate())
                .isCloseTo(bestRho(0).getPoint(), within(1e-3));
        fit.logLikelihood()
                .ifPresent(value -> assertThat(value).isCloseTo(bestRho(0).getValue() + jacobian, within(1e-4)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"gaussian", "gamma"})
    void itCanBeSavedPredictedFromAndRefitted(String family, @TempDir Path folder) {
        Table data = data(value -> family.equals("gamma") ? Math.exp(value / 4) : value);
        Fit fit = Dusky.formula(FORMULA).family(family).fit(data);
        SavedFits.save(fit, folder.resolve("fit.json"));

        Table predicted = Predictions.of(
                        SavedFits.load(folder.resolve("fit.json")), data, Averaging.CONDITIONAL, Scale.RESPONSE)
                .table();
        List<Interval> intervals = Intervals.bootstrap(
                        fit, 0.9, 10, 1, ReplicateRunner.onThreads(1, (task, share) -> {}))
                .intervals();

        assertThat(predicted.column("prediction").numbers())
                .containsExactly(data.column("y").numbers(), within(1e-4));
        assertThat(predicted.column("standardError").numbers())
                .containsExactly(new double[SERIES.length], within(1e-3));
        assertThat(intervals.get(intervals.size() - 1).lower()).isZero();
    }

    @Test
    void qmcNamesTheBoundaryToo() {
        Fit fit = Dusky.formula(FORMULA).family("gamma").method("qmc").fit(data(value -> Math.exp(value / 4)));
        assertThat(Fixtures.warningCodes(fit)).containsExactly("singular");
        assertThat(fit.dispersion()).hasValue(0);
        assertThat(fit.randomEffects().get(0).parameters().get(0).estimate())
                .isCloseTo(bestRho(0).getPoint(), within(0.01));
    }
}
