package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.ParameterEstimate;
import dev.dusky.fit.RandomEffects;
import dev.dusky.fit.RawParameters;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Interval;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.Predictions;
import dev.dusky.inference.Scale;
import dev.dusky.inference.Simulator;
import dev.dusky.inference.Tests;
import dev.dusky.inference.VarianceComponents;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.io.SavedFits;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.spi.Settings;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What follows a fit with t or mixture effects for each level, against closed forms and brute force. */
class LevelInferenceTest {
    private static final Table HEAVY =
            LevelData.of(40, random -> new double[] {LevelData.heavy(random), LevelData.heavy(random) / 2});
    private static final Table MIXED =
            LevelData.of(40, random -> new double[] {LevelData.twoKinds(random, 2), 0.3 * random.nextGaussian()});
    private static final Table AT_TWO = Table.of(Column.numeric("x", 2));

    private static Analysis analysis(String formula, String effects) {
        return Dusky.formula(formula).method("qmc").effects(EffectsDistribution.parse(effects));
    }

    /** The mean at x = 2, and its error by the delta method, given the mean as a function of the joint estimates. */
    private static void assertPopulationMean(Fit fit, ToDoubleFunction<double[]> mean) {
        double[][] covariance = fit.jointCovariance().orElseThrow();
        double[] point = fit.estimates().stream()
                .limit(covariance.length)
                .mapToDouble(ParameterEstimate::estimate)
                .toArray();
        double[] gradient = new double[point.length];
        for (int j = 0; j < point.length; j++) {
            double error = fit.estimates().get(j).standardError().orElseThrow();
            assertThat(Math.sqrt(covariance[j][j])).isCloseTo(error, withinPercentage(1e-4));
            double[] above = point.clone();
            double[] below = point.clone();
            above[j] += 1e-3 * error;
            below[j] -= 1e-3 * error;
            gradient[j] = (mean.applyAsDouble(above) - mean.applyAsDouble(below)) / (2e-3 * error);
        }
        double variance = IntStream.range(0, point.length)
                .mapToDouble(j -> gradient[j] * Vectors.dot(covariance[j], gradient))
                .sum();
        Table predicted = Predictions.of(fit, AT_TWO, Averaging.POPULATION, Scale.RESPONSE)
                .table();
        assertThat(predicted.column("prediction").numbers()[0])
                .isCloseTo(mean.applyAsDouble(point), withinPercentage(0.002));
        assertThat(predicted.column("standardError").numbers()[0])
                .isCloseTo(Math.sqrt(variance), withinPercentage(0.1));
    }

    /** A fit with chosen values, as a file could hold one. The estimates are independent, with errors of 0.1. */
    private static Fit restored(String formula, String effects, double... variances) {
        Design design = analysis(formula, effects).family("binomial").design(HEAVY);
        FitBuilder fit = Fit.builder("qmc", design, Settings.defaults());
        double[][] joint = Matrices.scale(Matrices.identity(1 + variances.length), 0.01);
        for (int t = 0; t < variances.length; t++) {
            double[][] zeros = new double[design.randomTerms().get(t).levels().size()][1];
            fit.randomEffects(RandomEffects.builder(
                            design.randomTerms().get(t), new double[][] {{variances[t]}}, zeros, zeros)
                    .covarianceStandardErrors(new double[][] {{0.1}})
                    .build());
        }
        return fit.fixedEffects(design.fixedNames(), new double[] {1.2}, new double[][] {{0.01}})
                .jointCovariance(joint)
                .build();
    }

    private static double logistic(double predictor) {
        return 1 / (1 + Math.exp(-predictor));
    }

    @Test
    void aMixturesMeanHasItsClosedFormAlsoWhenSaved(@TempDir Path folder) {
        Fit fit = analysis("count ~ x + (1|g) + (0 + x|g)", "g=mixture:0.3")
                .family("poisson")
                .option("points", "512")
                .fit(MIXED);
        ToDoubleFunction<double[]> mean = p -> Math.exp(p[0] + 2 * p[1] + (p[2] + 4 * p[3]) / 2)
                * (0.3 * Math.exp(-0.7 * p[4]) + 0.7 * Math.exp(0.3 * p[4]));
        assertPopulationMean(fit, mean);
        SavedFits.save(fit, folder.resolve("fit.json"));
        assertPopulationMean(SavedFits.load(folder.resolve("fit.json")), mean);
    }

    @Test
    void theErrorOfAMeanIncludesThatOfTheDegreesOfFreedom() {
        Table data = LevelData.of(80, random ->
                new double[] {(random.nextDouble() < 0.3 ? 6 : 0.5) * random.nextGaussian(), 0});
        Fit fit = analysis("hit ~ x + (1|g)", "g=t")
                .family("binomial")
                .option("points", "1024")
                .fit(data);
        assertThat(fit.jointCovariance().orElseThrow().length).isEqualTo(4);
        assertPopulationMean(
                fit,
                p -> LevelData.integral(LevelData.student(p[3], p[2]), b -> logistic(p[0] + 2 * p[1] + b) - 0.5, 0.01)
                        + 0.5);
    }

    @Test
    void aMeanIsOverASumOfIndependentEffects() {
        assertPopulationMean(
                restored("hit ~ 1 + (1|g) + (0 + x|h)", "g=t:3,h=t:5", 1.5, 0.4),
                p -> LevelData.integral(
                        LevelData.student(3, p[1]),
                        a -> LevelData.integral(LevelData.student(5, p[2]), b -> logistic(p[0] + a + 2 * b), 0.05),
                        0.05));
        assertPopulationMean(
                restored("hit ~ 1 + (1|g) + (0 + x|h)", "h=t:3", 1.5, 0.4),
                p -> LevelData.integral(
                        a -> LevelData.normal(a, p[1]),
                        a -> LevelData.integral(LevelData.student(3, p[2]), b -> logistic(p[0] + a + 2 * b), 0.05),
                        0.05));
    }

    @Test
    void aLogLinkHasNoMeanWhereTEffectsAct() {
        Fit fit = analysis("count ~ x + (0 + x|g)", "g=t:5")
                .family("poisson")
                .option("points", "256")
                .fit(MIXED);
        Predictions predictions =
                Predictions.of(fit, Table.of(Column.numeric("x", 0, 1)), Averaging.POPULATION, Scale.RESPONSE);
        double[] means = predictions.table().column("prediction").numbers();
        assertThat(means[0]).isCloseTo(Math.exp(Fixtures.estimates(fit)[0]), within(1e-9));
        assertThat(means[1]).isNaN();
    }

    /** With no residual, two rows of a level give its intercept and slope. */
    @Test
    void simulatedLevelsHaveTheirOwnDraws() {
        Table data = LevelData.of(4000, random -> new double[2]);
        double[] x = data.column("x").numbers();
        Function<Simulator, List<double[]>> effects = simulator -> {
            double[] y = simulator.responses(1, 0).get(0).numbers();
            return IntStream.iterate(0, row -> row < y.length, row -> row + LevelData.ROWS)
                    .mapToObj(row -> {
                        double slope = (y[row + 1] - y[row]) / (x[row + 1] - x[row]);
                        return new double[] {y[row] - slope * x[row], slope};
                    })
                    .toList();
        };
        String formula = "y ~ 1 + (1|g) + (0 + x|g) + (1|h)";
        String values =
                "(Intercept)=0;g variance (Intercept)=1;g variance x=1;h variance (Intercept)=0;dispersion=1e-20;";
        Function<String, Map<String, Double>> truth = more -> Arrays.stream((values + more).split(";"))
                .collect(Collectors.toMap(
                        text -> text.substring(0, text.indexOf('=')),
                        text -> Double.parseDouble(text.substring(text.indexOf('=') + 1))));
        List<double[]> heavy =
                effects.apply(Simulator.of(analysis(formula, "g=t").design(data), truth.apply("degreesOfFreedom=2")));
        // A bivariate t with 2 degrees of freedom lies beyond a radius r with the probability 1 / (1 + r^2 / 2).
        assertThat(heavy.stream().filter(b -> Math.hypot(b[0], b[1]) > 2).count() / 4000.0)
                .isCloseTo(1 / 3.0, within(0.025));
        List<double[]> mixed = effects.apply(
                Simulator.of(analysis(formula, "g=mixture:0.3").design(data), truth.apply("separation=100")));
        assertThat(mixed).allMatch(b -> Math.abs(b[1]) < 6 && Math.min(Math.abs(b[0] + 70), Math.abs(b[0] - 30)) < 6);
        assertThat(mixed.stream().filter(b -> b[0] < 0).count() / 4000.0).isCloseTo(0.3, within(0.025));
        assertThatThrownBy(() -> Simulator.of(analysis(formula, "g=t").design(data), truth.apply("degreesOfFreedom=0")))
                .hasMessageContaining("must be positive");
    }

    @Test
    void sharesAreOfTheEffectsOwnVariances() {
        Table shares =
                VarianceComponents.intraclassCorrelations(restored("hit ~ 1 + (1|g) + (1|h)", "g=t:3", 1.5, 0.4));
        assertThat(shares.column("variance").numbers())
                .containsExactly(new double[] {4.5, 0.4, Math.PI * Math.PI / 3}, within(1e-12));
        Fit fit = analysis("y ~ x + (1|g)", "g=mixture:0.3").fit(MIXED);
        assertThat(VarianceComponents.intraclassCorrelations(fit)
                        .column("variance")
                        .numbers()[0])
                .isCloseTo(
                        Fixtures.variances(fit)[0]
                                + 0.21 * Math.pow(fit.parameters().getOrDefault("separation", 0.0), 2),
                        within(1e-12));
        assertThatThrownBy(() -> VarianceComponents.intraclassCorrelations(restored("hit ~ 1 + (1|g)", "g=t:2", 1)))
                .hasMessageContaining("no finite variance");
    }

    @Test
    void onlyRegularRatiosAreTested() {
        Fit normal = Dusky.formula("y ~ x + (1|g)").method("laplace").fit(HEAVY);
        Fit free = analysis("y ~ x + (1|g)", "g=t").fit(HEAVY);
        Fit three = analysis("y ~ x + (1|g)", "g=t:3").fit(HEAVY);
        double statistic =
                2 * (free.logLikelihood().orElseThrow() - normal.logLikelihood().orElseThrow());
        assertThat(Tests.likelihoodRatio(normal, free).p())
                .isCloseTo(new NormalDistribution().cumulativeProbability(-Math.sqrt(statistic)), within(1e-9));
        assertThat(Tests.likelihoodRatio(three, free).onBoundary()).isFalse();
        Map.of(
                        "no curvature",
                                List.of(
                                        normal,
                                        analysis("y ~ x + (1|g)", "g=mixture:0.5")
                                                .fit(HEAVY)),
                        "neither is a special case", List.of(normal, three),
                        "for each block and the other for each level",
                                List.of(three, analysis("y ~ x + (1|g)", "t").fit(HEAVY)),
                        "at most 4 degrees",
                                List.of(
                                        three,
                                        analysis("y ~ x + (x|g)", "g=t:3").fit(HEAVY)))
                .forEach((reason, fits) -> assertThatThrownBy(() -> Tests.likelihoodRatio(fits.get(0), fits.get(1)))
                        .hasMessageContaining(reason));
        Interval freedom = Intervals.wald(free, 0.95).get(4);
        RawParameters raw = free.rawParameters().orElseThrow();
        assertThat(freedom.name()).isEqualTo("degreesOfFreedom");
        assertThat(freedom.lower())
                .isCloseTo(
                        Math.pow(
                                Math.abs(raw.values()[4])
                                        + 1.959964 * Math.sqrt(raw.covariance().orElseThrow()[4][4]),
                                -2),
                        within(1e-5));
    }
}
