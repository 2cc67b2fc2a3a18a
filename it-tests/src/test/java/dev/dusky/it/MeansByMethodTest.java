package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Predictor;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.fit.PosteriorDraws;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Comparisons;
import dev.dusky.inference.Estimates;
import dev.dusky.inference.Means;
import dev.dusky.inference.Measure;
import dev.dusky.inference.Ratios;
import dev.dusky.io.Tables;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Population means, trends and odds ratios after the methods that emmeans lacks, against sums over a fine grid. */
class MeansByMethodTest {
    private static final Analysis BINARY =
            Dusky.formula("binary ~ sex + x + (1|subject)").family("binomial");
    private static final NormalDistribution NORMAL = new NormalDistribution();
    private static final TDistribution T = new TDistribution(4);

    /** The numbers are the three coefficients, the variance and any separation; the first two arguments are a row's. */
    private static double mean(double male, double x, double[] numbers, String effects) {
        double predictor = numbers[0] + numbers[1] * male + numbers[2] * x;
        double sum = 0;
        for (double u = -8; u < 8; u += 0.05) {
            double z = Math.sinh(u);
            double centre = predictor + Math.sqrt(numbers[3]) * z;
            double given = effects.startsWith("mixture")
                    ? 0.1 * logistic(centre - 0.9 * numbers[4]) + 0.9 * logistic(centre + 0.1 * numbers[4])
                    : logistic(centre);
            sum += 0.05 * Math.cosh(u) * (effects.equals("t:4") ? T.density(z) : NORMAL.density(z)) * given;
        }
        return sum;
    }

    private static double logistic(double x) {
        return 1 / (1 + Math.exp(-x));
    }

    private static double odds(double probability) {
        return probability / (1 - probability);
    }

    /** By the delta method, with numerical derivatives. */
    private static void assertFirst(Estimates found, Fit fit, ToDoubleFunction<double[]> function) {
        double[][] covariance = fit.jointCovariance().orElseThrow();
        double[] numbers = DoubleStream.concat(
                        Arrays.stream(Fixtures.estimates(fit)),
                        DoubleStream.of(
                                fit.randomEffects().get(0).covariance()[0][0],
                                fit.parameters().getOrDefault("separation", 0.0)))
                .toArray();
        double[] gradient = new double[covariance.length];
        for (int j = 0; j < gradient.length; j++) {
            double[] up = numbers.clone();
            double[] down = numbers.clone();
            up[j] += 1e-4;
            down[j] -= 1e-4;
            gradient[j] = (function.applyAsDouble(up) - function.applyAsDouble(down)) / 2e-4;
        }
        double variance = 0;
        for (int i = 0; i < gradient.length; i++) {
            for (int j = 0; j < gradient.length; j++) {
                variance += gradient[i] * covariance[i][j] * gradient[j];
            }
        }
        Estimate first = found.list().get(0);
        assertThat(first.estimate()).isCloseTo(function.applyAsDouble(numbers), withinPercentage(0.001));
        assertThat(first.standardError().orElseThrow()).isCloseTo(Math.sqrt(variance), withinPercentage(0.02));
    }

    @ParameterizedTest
    @CsvSource({"ep, normal", "mcml, normal", "reml, normal", "gibbs, normal", "exact, t:4", "exact, mixture:0.1"})
    void theyAreTheIntegralsAtTheEstimates(String method, String effects) {
        Analysis analysis =
                effects.equals("normal") ? BINARY : BINARY.effects("subject", EffectsDistribution.parse(effects));
        Fit fit = analysis.method(method).fit(Fixtures.trial());
        Means means = Means.of(fit).at("x", 1.5);

        assertFirst(means.estimates(), fit, numbers -> mean(0, 1.5, numbers, effects));
        assertFirst(
                means.trend("x").estimates(),
                fit,
                numbers -> (mean(0, 1.501, numbers, effects) - mean(0, 1.499, numbers, effects)) / 0.002);
        assertFirst(
                means.measure(Measure.ODDS_RATIO).compare(Comparisons.pairs()),
                fit,
                numbers -> odds(mean(0, 1.5, numbers, effects)) / odds(mean(1, 1.5, numbers, effects)));
        fit.capability(PosteriorDraws.class).ifPresent(draws -> assertNearPosterior(draws, fit, means));
    }

    private static void assertNearPosterior(PosteriorDraws draws, Fit fit, Means means) {
        double[][] columns =
                draws.keys().stream().map(key -> draws.column(key).numbers()).toArray(double[][]::new);
        double[] sorted = IntStream.range(0, columns[0].length)
                .mapToDouble(i -> mean(
                        0,
                        1.5,
                        Arrays.stream(columns).mapToDouble(column -> column[i]).toArray(),
                        "normal"))
                .sorted()
                .toArray();
        Table table = means.estimates().table(0.9);
        double error = table.column("standardError").numbers()[0];
        double[] slopes = Arrays.stream(columns[2]).sorted().toArray();

        assertThat(table.column("lower").numbers()[0]).isCloseTo(sorted[sorted.length / 20], within(0.2 * error));
        assertThat(table.column("upper").numbers()[0]).isCloseTo(sorted[19 * sorted.length / 20], within(0.2 * error));
        assertThat(Ratios.of(fit, 0.9).column("upper").numbers()[2])
                .isCloseTo(Math.exp(slopes[19 * slopes.length / 20]), withinPercentage(0.3));
    }

    /** Six equal groups with equal totals in two arms leave four degrees of freedom, on which t is 2.776. */
    @ParameterizedTest
    @CsvSource({"ZERO", "POPULATION"})
    void aRatioBetweenFewGroupsHasTheirDegreesOfFreedom(Averaging averaging) {
        double[] totals = {2, 5, 11, 2, 5, 11};
        Table rows = Table.of(
                Column.numeric(
                        "y",
                        IntStream.range(0, 60)
                                .mapToDouble(i -> totals[i / 10] + (i % 2 == 0 ? 1 : -1))
                                .toArray()),
                Column.numeric(
                        "g",
                        IntStream.range(0, 60).map(i -> i / 10).asDoubleStream().toArray()),
                Column.text(
                        "arm",
                        IntStream.range(0, 60).mapToObj(i -> i < 30 ? "a" : "b").toArray(String[]::new)));
        Fit fit = Dusky.formula("y ~ arm + (1|g)")
                .family("poisson")
                .method("reml")
                .fit(rows);
        Table ratio = Means.of(fit)
                .averaging(averaging)
                .measure(Measure.RATIO)
                .compare(Comparisons.pairs())
                .table(0.95);
        double reach = 2.776445 * fit.fixedEffect("armb").standardError().orElseThrow();

        assertThat(ratio.column("df").numbers()[0]).isCloseTo(4, within(0.02));
        assertThat(Math.log(ratio.column("upper").numbers()[0])).isCloseTo(reach, withinPercentage(0.2));
        assertThat(Math.log(Ratios.of(fit, 0.95).column("upper").numbers()[1])).isCloseTo(reach, withinPercentage(0.2));
    }

    @Test
    void aRatioOfInflatedMeansCountsTheZerosAndKeepsItsDegreesOfFreedom() {
        Table rows = Tables.read(Fixtures.TRIAL.resolveSibling("inflated.csv"));
        Fit fit = Dusky.formula("count ~ arm + (1|g)")
                .family("poisson")
                .zeroInflation("~ arm")
                .method("reml")
                .fit(rows);
        List<Estimate> zeros = fit.fixedEffects(Predictor.ZERO_INFLATION);
        double kept = logistic(-zeros.get(0).estimate() - zeros.get(1).estimate())
                / logistic(-zeros.get(0).estimate());
        Table ratio = Means.of(fit)
                .measure(Measure.RATIO)
                .compare(Comparisons.control("a"))
                .table(0.95);

        assertThat(ratio.column("estimate").numbers()[0])
                .isCloseTo(kept * Math.exp(fit.fixedEffect("armb").estimate()), withinPercentage(1e-5));
        assertThat(ratio.column("df").numbers()[0]).isFinite();
    }
}
