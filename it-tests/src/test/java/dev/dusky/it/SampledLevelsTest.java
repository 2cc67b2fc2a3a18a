package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.io.Tables;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** t and mixture effects for each level by sampling, against likelihoods that are computed another way. */
class SampledLevelsTest {
    private static final Table TRIAL = Tables.read(Fixtures.ROOT.resolve("examples/trial.csv"));
    private static final int LEVELS = 12;
    private static final int OTHERS = 4;

    /** One row for each level of a and of b. */
    private static Table rows(double[] effects, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] others =
                DoubleStream.generate(random::nextGaussian).limit(OTHERS).toArray();
        int size = effects.length * OTHERS;
        return Table.of(List.of(
                Column.numeric(
                        "a",
                        IntStream.range(0, size)
                                .map(row -> row / OTHERS)
                                .asDoubleStream()
                                .toArray()),
                Column.numeric(
                        "b",
                        IntStream.range(0, size)
                                .map(row -> row % OTHERS)
                                .asDoubleStream()
                                .toArray()),
                Column.numeric(
                        "y",
                        IntStream.range(0, size)
                                .mapToDouble(row ->
                                        effects[row / OTHERS] + others[row % OTHERS] + 0.7 * random.nextGaussian())
                                .toArray())));
    }

    private static Analysis crossed(String effects) {
        return Dusky.formula("y ~ 1 + (1|a) + (1|b)").effects(EffectsDistribution.parse(effects));
    }

    /** With 30 degrees of freedom the outlier needs a scale that the t all but never has. */
    @ParameterizedTest
    @CsvSource({"3, 9", "1, 9", "30, 400"})
    void aCrossedTMaximisesItsIntegral(double freedom, double outlier) {
        SplittableRandom random = new SplittableRandom(1);
        double[] effects = DoubleStream.generate(random::nextGaussian)
                .limit(freedom > 10 ? 60 : LEVELS)
                .toArray();
        effects[0] = outlier;
        Table rows = rows(effects, 2);

        SampledFit.of(crossed("a=t:" + freedom), rows)
                .assertMaximises(point -> balanced(rows, point, tDensity(point[1], freedom, point[3] / OTHERS)));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 0.25})
    void soDoesACrossedMixture(double probability) {
        SplittableRandom random = new SplittableRandom(3);
        Table rows = rows(
                IntStream.range(0, 40)
                        .mapToDouble(level -> (level < 40 * probability ? 2.4 : 0) + 0.5 * random.nextGaussian())
                        .toArray(),
                4);

        SampledFit.of(crossed("a=mixture:" + probability), rows).assertMaximises(point -> {
            NormalDistribution within = new NormalDistribution(null, 0, Math.sqrt(point[1] + point[3] / OTHERS));
            return balanced(
                    rows,
                    point,
                    mean -> probability * within.density(mean + (1 - probability) * point[4])
                            + (1 - probability) * within.density(mean - probability * point[4]));
        });
    }

    /** That of a t plus a normal error, by the trapezoid rule over the error. */
    private static DoubleUnaryOperator tDensity(double squaredScale, double freedom, double variance) {
        TDistribution standard = new TDistribution(null, freedom);
        double scale = Math.sqrt(squaredScale);
        return mean -> IntStream.rangeClosed(-24, 24)
                        .mapToDouble(node -> node / 4.0)
                        .map(z -> Math.exp(-z * z / 2) * standard.density((mean - z * Math.sqrt(variance)) / scale))
                        .sum()
                / (4 * scale * Math.sqrt(2 * Math.PI));
    }

    /**
     * In a balanced table the residuals and the contrasts of b are normal and apart from the means of a, which share
     * only the mean of b's effects. The point has the intercept and the variances of a, b and the residual.
     */
    private static double balanced(Table rows, double[] point, DoubleUnaryOperator densityOfMean) {
        double[] y = rows.column("y").numbers();
        int levels = y.length / OTHERS;
        double[] ofA = IntStream.range(0, levels)
                .mapToDouble(a -> StatUtils.mean(y, a * OTHERS, OTHERS))
                .toArray();
        double[] ofB = IntStream.range(0, OTHERS)
                .mapToDouble(b -> IntStream.range(0, levels)
                        .mapToDouble(a -> y[a * OTHERS + b])
                        .average()
                        .orElseThrow())
                .toArray();
        double grand = StatUtils.mean(y);
        double residuals = IntStream.range(0, y.length)
                .mapToDouble(row -> Math.pow(y[row] - ofA[row / OTHERS] - ofB[row % OTHERS] + grand, 2))
                .sum();
        double[] logs = IntStream.rangeClosed(-60, 60)
                .mapToDouble(node -> node / 10.0)
                .map(z -> -z * z / 2
                        + Arrays.stream(ofA)
                                .map(mean -> Math.log(densityOfMean.applyAsDouble(
                                        mean - point[0] - z * Math.sqrt(point[2] / OTHERS))))
                                .sum())
                .toArray();
        double peak = StatUtils.max(logs);
        return normal(residuals, (levels - 1) * (OTHERS - 1), point[3])
                + normal(levels * (OTHERS - 1) * StatUtils.variance(ofB), OTHERS - 1, point[3] + levels * point[2])
                - levels * Math.log(OTHERS) / 2
                + peak
                + Math.log(Arrays.stream(logs).map(log -> Math.exp(log - peak)).sum() / (10 * Math.sqrt(2 * Math.PI)));
    }

    private static double normal(double squares, int count, double variance) {
        return -(count * Math.log(2 * Math.PI * variance) + squares / variance) / 2;
    }

    /** Where each block has one level of the group, quasi-Monte Carlo has the same model. */
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "attacks ~ arm + (1|patient); poisson; patient=t:3",
                "attacks ~ arm + (1|patient) + (1|patient:visit); poisson; patient=t:4",
                "score ~ arm + visit + (visit|patient); gaussian; patient=t:4",
                "score ~ arm + visit + (visit||patient); gaussian; patient=t:4"
            })
    void nestedDesignsAgreeWithQuasiMonteCarlo(String formula, String family, String effects) {
        Analysis analysis = Dusky.formula(formula).family(family).effects(EffectsDistribution.parse(effects));

        SampledFit.of(analysis, TRIAL).assertAgreesWith(analysis.method("qmc").fit(TRIAL));
    }

    /** Given its classes' effects a school's component is certain, but given the data it is not. */
    @Test
    void aMixtureAboveAPreciseNestedTermStillMixes() {
        SplittableRandom random = new SplittableRandom(6);
        double[] schools = IntStream.range(0, 60)
                .mapToDouble(school -> 2.5 * (school % 2) + 0.4 * random.nextGaussian())
                .toArray();
        double[] classes =
                DoubleStream.generate(random::nextGaussian).limit(180).toArray();
        Table rows = Table.of(List.of(
                Column.numeric(
                        "school",
                        IntStream.range(0, 360)
                                .map(row -> row / 6)
                                .asDoubleStream()
                                .toArray()),
                Column.numeric(
                        "class",
                        IntStream.range(0, 360)
                                .map(row -> row / 2)
                                .asDoubleStream()
                                .toArray()),
                Column.numeric(
                        "y",
                        IntStream.range(0, 360)
                                .mapToDouble(row -> schools[row / 6] + classes[row / 2] + 0.05 * random.nextGaussian())
                                .toArray())));
        Analysis analysis =
                Dusky.formula("y ~ 1 + (1|school) + (1|class)").effects("school", EffectsDistribution.mixture(0.5));

        SampledFit.of(analysis, rows).assertAgreesWith(analysis.method("qmc").fit(rows));
    }

    @Test
    void evenlySpreadEffectsEndAtTheNormalLimit() {
        Table rows =
                rows(IntStream.range(0, 30).mapToDouble(level -> level / 5.0).toArray(), 5);
        SampledFit sampled = SampledFit.of(crossed("a=t"), rows);

        assertThat(Fixtures.warningCodes(sampled.fit())).containsExactly("normal-limit");
        assertThat(sampled.logLikelihood())
                .isCloseTo(
                        crossed("normal")
                                .method("laplace")
                                .fit(rows)
                                .logLikelihood()
                                .orElseThrow(),
                        within(1e-3));
    }
}
