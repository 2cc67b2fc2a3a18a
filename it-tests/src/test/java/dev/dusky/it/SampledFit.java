package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dusky.Analysis;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterEstimate;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** A fit by sampling, to be held against another method or a likelihood that a test computes itself. */
record SampledFit(Fit fit, double[] estimates, double[] standardErrors, double[] errors) {
    static SampledFit of(Analysis analysis, Table data) {
        Fit fit = analysis.method("mcml").fit(data);
        assertThat(fit.converged()).as("%s", fit.warnings()).isTrue();
        Table table = fit.tables().get("monte-carlo-errors");
        return new SampledFit(
                fit,
                table.column("estimate").numbers(),
                table.column("standardError").numbers(),
                table.column("monteCarloError").numbers());
    }

    double logLikelihood() {
        return fit.logLikelihood().orElseThrow();
    }

    double logLikelihoodError() {
        return fit.parameters().get("logLikelihoodError");
    }

    /** Within four stated errors, beside the other method's own tolerance of 0.003. */
    void assertAgreesWith(Fit exact) {
        assertThat(logLikelihood())
                .isCloseTo(exact.logLikelihood().orElseThrow(), within(4 * Math.hypot(logLikelihoodError(), 0.003)));
        for (int j = 0; j < estimates.length; j++) {
            ParameterEstimate other = exact.estimates().get(j);
            if (standardErrors[j] > 0) {
                assertThat(errors[j]).isLessThan(0.05 * standardErrors[j]);
                assertThat(estimates[j])
                        .as(other.name())
                        .isCloseTo(other.estimate(), within(4 * Math.hypot(errors[j], 0.003 * standardErrors[j])));
            }
        }
        assertThat(
                        Matrices.sum(new double[][] {logarithms(Fixtures.standardErrors(fit))}, -1, new double[][] {
                            logarithms(Fixtures.standardErrors(exact))
                        })[0])
                .containsExactly(new double[fit.fixedEffects().size()], within(0.1));
    }

    /** Of a function of the reported numbers: its value, the place of its maximum, and its curvature. */
    void assertMaximises(ToDoubleFunction<double[]> likelihood) {
        int size = estimates.length;
        double[][] steps = Matrices.identity(size);
        IntStream.range(0, size).forEach(j -> steps[j][j] = 0.02 * standardErrors[j]);
        Function<double[], double[]> gradient = point -> Arrays.stream(steps)
                .mapToDouble(step -> (likelihood.applyAsDouble(Vectors.sum(point, 1, step))
                                - likelihood.applyAsDouble(Vectors.sum(point, -1, step)))
                        / 2)
                .toArray();
        double[][] information = Arrays.stream(steps)
                .map(step -> Vectors.sum(
                        gradient.apply(Vectors.sum(estimates, -0.5, step)),
                        -1,
                        gradient.apply(Vectors.sum(estimates, 0.5, step))))
                .toArray(double[][]::new);
        RealMatrix covariance = MatrixUtils.inverse(MatrixUtils.createRealMatrix(information));
        double[] newton = covariance.operate(gradient.apply(estimates));

        assertThat(logLikelihood())
                .isCloseTo(likelihood.applyAsDouble(estimates), within(4 * logLikelihoodError() + 1e-3));
        for (int j = 0; j < size; j++) {
            assertThat(newton[j] * steps[j][j])
                    .as("the way to the maximum in number %d", j)
                    .isCloseTo(0, within(4 * Math.hypot(errors[j], 0.003 * standardErrors[j])));
            assertThat(standardErrors[j])
                    .isCloseTo(Math.sqrt(covariance.getEntry(j, j)) * steps[j][j], withinPercentage(15));
        }
    }

    private static double[] logarithms(double[] values) {
        return Arrays.stream(values).map(Math::log).toArray();
    }
}
