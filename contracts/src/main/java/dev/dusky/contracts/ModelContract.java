package dev.dusky.contracts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.design.Design;
import dev.dusky.spi.Density;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.JointLikelihood;
import dev.dusky.spi.MeanVarianceDensity;
import dev.dusky.spi.Model;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.ParameterDerivatives;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/**
 * What every model must do, under each of its links. The model must be installed, and must take successes out of
 * trials, censored times, fractions or counts.
 */
public abstract class ModelContract {
    private static final int ROWS = 25;

    protected ModelContract() {}

    /** The model under test. */
    protected abstract Model model();

    /** The options under which it is tested; by default none. */
    protected Map<String, String> options() {
        return Map.of();
    }

    @Test
    public final void isInstalledAndDescribed() {
        Samples.assertInstalled(model(), Dusky.models());
        assertThat(model().links()).isNotEmpty();
    }

    @TestFactory
    public final Stream<DynamicTest> givesExactDerivatives() {
        return model().links().stream().map(link -> DynamicTest.dynamicTest(link, () -> checkDerivatives(link)));
    }

    @TestFactory
    public final Stream<DynamicTest> simulatesWithItsOwnMeanAndVariance() {
        return model().links().stream().map(link -> DynamicTest.dynamicTest(link, () -> checkDraws(link)));
    }

    private Analysis analysis(String link) {
        Analysis analysis = Samples.analysis(model(), link, "1");
        for (Map.Entry<String, String> option : options().entrySet()) {
            analysis = analysis.option(option.getKey(), option.getValue());
        }
        return analysis;
    }

    private void checkDerivatives(String link) {
        Design design = analysis(link).weights("w").design(SampleData.TABLE);
        double[] predictor = IntStream.range(0, design.rowCount())
                .mapToDouble(row ->
                        design.likelihood().startingPredictor((row + 1) % design.rowCount()) + 0.001 * Math.sin(row))
                .toArray();
        if (design.likelihood() instanceof IndependentLikelihood rows) {
            double[] parameters =
                    rows.parameters().stream().mapToDouble(Parameter::start).toArray();
            for (int row = 0; row < ROWS; row++) {
                checkRow(rows, parameters, row, predictor[row]);
            }
        } else {
            checkJoint((JointLikelihood) design.likelihood(), predictor);
        }
    }

    private void checkDraws(String link) {
        Design design = analysis(link).design(SampleData.TABLE);
        if (design.likelihood() instanceof IndependentLikelihood rows) {
            Density density = rows.given(
                    rows.parameters().stream().mapToDouble(Parameter::start).toArray());
            double predictor = rows.startingPredictor(1);
            double trials = design.response().wrapper().isPresent()
                    ? design.response().columns().stream()
                            .mapToDouble(column -> column.numbers()[0])
                            .sum()
                    : 1;
            RandomGenerator random = new SplittableRandom(1);
            double[] draws = DoubleStream.generate(() -> density.simulate(0, predictor, random) / trials)
                    .limit(40_000)
                    .toArray();
            double variance = StatUtils.variance(draws);
            assertThat(StatUtils.mean(draws))
                    .isCloseTo(density.mean(predictor), within(4 * Math.sqrt(variance / draws.length)));
            if (density instanceof MeanVarianceDensity moments) {
                assertThat(variance).isCloseTo(moments.variance(0, density.mean(predictor)), withinPercentage(6));
                Samples.assertDerivative(
                        "mean", moments.meanSlope(predictor), shift -> density.mean(predictor + shift));
            }
        } else {
            assertThat(design.likelihood().parameters()).isEmpty();
        }
    }

    /** The log-density, score and curvature. */
    private static double[] at(IndependentLikelihood rows, double[] parameters, int row, double predictor) {
        Derivatives out = new Derivatives();
        return new double[] {
            rows.given(parameters).evaluate(row, predictor, out), out.score(), out.curvature(), out.curvatureSlope()
        };
    }

    /** For each parameter, the derivatives of the log-density, score and curvature, then the second derivatives. */
    private static double[][] inParameters(IndependentLikelihood rows, double[] parameters, int row, double predictor) {
        double[][] given = new double[parameters.length][3 + parameters.length];
        rows.given(parameters).differentiate(row, predictor, new ParameterDerivatives() {
            @Override
            public void first(int parameter, double ofLogDensity, double ofScore, double ofCurvature) {
                System.arraycopy(new double[] {ofLogDensity, ofScore, ofCurvature}, 0, given[parameter], 0, 3);
            }

            @Override
            public void second(int parameter, int other, double ofLogDensity) {
                given[parameter][3 + other] = ofLogDensity;
                given[other][3 + parameter] = ofLogDensity;
            }
        });
        return given;
    }

    private static void checkRow(IndependentLikelihood rows, double[] parameters, int row, double predictor) {
        double[] here = at(rows, parameters, row, predictor);
        Samples.assertDerivative("score", here[1], shift -> at(rows, parameters, row, predictor + shift)[0]);
        Samples.assertDerivative("curvature", -here[2], shift -> at(rows, parameters, row, predictor + shift)[1]);
        Samples.assertDerivative("curvature slope", here[3], shift -> at(rows, parameters, row, predictor + shift)[2]);
        double[][] given = inParameters(rows, parameters, row, predictor);
        IntPredicate isLocation = j -> rows.parameters().get(j).role() == Parameter.Role.LOCATION;
        IntStream.range(0, parameters.length).forEach(j -> {
            IntStream.range(0, 3)
                    .forEach(order -> Samples.assertDerivative(
                            "parameter " + j + ", order " + order,
                            given[j][order],
                            shift -> at(rows, Samples.shifted(parameters, j, shift), row, predictor)[order]));
            IntStream.range(0, parameters.length)
                    .filter(k -> isLocation.test(j) && isLocation.test(k))
                    .forEach(k -> Samples.assertDerivative(
                            "locations " + j + " and " + k,
                            given[j][3 + k],
                            shift -> inParameters(rows, Samples.shifted(parameters, k, shift), row, predictor)[j][0]));
        });
    }

    private record TwoEntries(int columnCount, int entriesPerRow) implements JointLikelihood.SparseRows {
        @Override
        public int column(int row, int entry) {
            return entry == 0 ? row % 3 : 3 + row % 2;
        }

        @Override
        public double value(int row, int entry) {
            return Math.cos(row + 7.0 * entry);
        }

        double[] dense(int column, int rows) {
            int entry = column < 3 ? 0 : 1;
            return IntStream.range(0, rows)
                    .mapToDouble(row -> column(row, entry) == column ? value(row, entry) : 0)
                    .toArray();
        }
    }

    private static void checkJoint(JointLikelihood joint, double[] predictor) {
        TwoEntries z = new TwoEntries(5, 2);
        double[][] weights = IntStream.range(0, 5)
                .mapToObj(i -> IntStream.range(0, 5)
                        .mapToDouble(j -> 1.0 / (1 + i + j))
                        .toArray())
                .toArray(double[][]::new);
        JointLikelihood.Expansion here = joint.expand(predictor);
        double[] product = here.curvatureTimes(z.dense(0, predictor.length));
        double[] trace = here.traceGradient(z, weights);
        IntStream.range(0, ROWS).forEach(row -> {
            DoubleFunction<JointLikelihood.Expansion> moved =
                    shift -> joint.expand(Samples.shifted(predictor, row, shift));
            Samples.assertDerivative(
                    "score", here.score()[row], shift -> moved.apply(shift).logLikelihood());
            Samples.assertDerivative(
                    "curvature",
                    -product[row],
                    shift -> MathArrays.linearCombination(moved.apply(shift).score(), z.dense(0, predictor.length)));
            Samples.assertDerivative(
                    "trace",
                    trace[row],
                    shift -> MathArrays.linearCombination(
                            MathArrays.concatenate(weights),
                            MathArrays.concatenate(moved.apply(shift).projectCurvature(z))));
        });
        double[][] columns = IntStream.range(0, 5)
                .mapToObj(j -> z.dense(j, predictor.length))
                .toArray(double[][]::new);
        for (int j = 0; j < columns.length; j++) {
            assertThat(here.projectCurvature(z)[j])
                    .containsExactly(
                            MatrixUtils.createRealMatrix(columns).operate(here.curvatureTimes(columns[j])),
                            within(1e-9));
        }
    }
}
