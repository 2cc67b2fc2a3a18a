package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Table;
import dev.dusky.design.Predictor;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.MarginalMeans;
import dev.dusky.inference.PredictionType;
import dev.dusky.inference.Predictions;
import dev.dusky.inference.Scale;
import dev.dusky.inference.Simulator;
import dev.dusky.inference.Tests;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.io.SavedFits;
import dev.dusky.io.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Zero inflation, hurdles and dispersion formulas. The figures are glmmTMB's, which oracle/predictors.R prints. */
class SeveralPredictorsTest {
    static final Path FILE = Fixtures.TRIAL.resolveSibling("inflated.csv");
    static final Table ROWS = Tables.read(FILE);
    private static final String COUNTS = "count ~ x + arm + (1|g)";
    private static final Analysis MIXTURE =
            Dusky.formula(COUNTS).family("nbinom2").zeroInflation("~ x + (1|g)").dispersion("~ arm");
    private static final Analysis HURDLE =
            Dusky.formula(COUNTS).family("truncated_nbinom2").zeroInflation("~ x + (1|g)");
    private static final Analysis FIXED_ONLY =
            Dusky.formula(COUNTS).family("nbinom2").zeroInflation("~ x");

    @TempDir
    private Path folder;

    static Stream<Arguments> peers() {
        return Stream.of(
                Arguments.of(MIXTURE, new double[] {-1263.77684, 0.475264, 0.048479, 0.730349, 0.130067}),
                Arguments.of(HURDLE, new double[] {-1271.16556, 0.481369, 0.050493, 0.438170, 0.091511}),
                Arguments.of(
                        Dusky.formula("amount ~ x + arm + (1|g)")
                                .family("gamma")
                                .zeroInflation("~ x"),
                        new double[] {-1244.61940, 0.373083, 0.030493, 0.628663, 0.094266}),
                Arguments.of(
                        Dusky.formula("cbind(hits, 12 - hits) ~ x + arm + (1|g)")
                                .family("binomial")
                                .zeroInflation("~ x"),
                        new double[] {-1115.37591, 0.482521, 0.036434, 0.649889, 0.096702}),
                Arguments.of(
                        Dusky.formula(COUNTS)
                                .family("poisson")
                                .zeroInflation("~ x + (1|g)")
                                .weights("w"),
                        new double[] {-2623.64714, 0.512862, 0.019754, 0.599328, 0.080110}));
    }

    @ParameterizedTest
    @MethodSource("peers")
    void fitsAreGlmmTmbs(Analysis analysis, double[] expected) {
        Fit fit = analysis.fit(ROWS);
        Estimate slope = fit.fixedEffect("x");
        Estimate ofZeros = fit.fixedEffects(Predictor.ZERO_INFLATION).get(1);
        assertThat(new double[] {
                    fit.logLikelihood().orElseThrow(),
                    slope.estimate(),
                    slope.standardError().orElseThrow(),
                    ofZeros.estimate(),
                    ofZeros.standardError().orElseThrow()
                })
                .containsExactly(expected, within(1e-4));
        assertThat(fit.fixedEffects()).hasSize(3);
        assertThat(fit.randomEffects()).hasSize(1);
        assertThat(fit.estimate(ParameterKey.coefficient(Predictor.ZERO_INFLATION, 1))
                        .orElseThrow()
                        .name())
                .isEqualTo("zero-inflation x");
    }

    private Fit saved(Fit fit) {
        SavedFits.save(fit, folder.resolve("fit.json"));
        return SavedFits.load(folder.resolve("fit.json"));
    }

    static Stream<Arguments> predictions() {
        return Stream.of(
                Arguments.of(MIXTURE, new double[] {4.343859, 0.780916, 5.049444, 0.868297, 0.139735, 0.058066}),
                Arguments.of(HURDLE, new double[] {4.274641, 0.794912, 5.435683, 0.888692, 0.213596, 0.069682}));
    }

    /** glmmTMB's errors also carry the variances' uncertainty, which here is a few percent of them. */
    @ParameterizedTest
    @MethodSource("predictions")
    void aSavedFitPredictsAsGlmmTmbDoes(Analysis analysis, double[] expected) {
        Fit fit = saved(analysis.fit(ROWS));
        for (PredictionType type : List.of(PredictionType.MEAN, PredictionType.CONDITIONAL, PredictionType.ZERO)) {
            Table first = Predictions.of(fit, ROWS.select(0), type, Averaging.CONDITIONAL, Scale.RESPONSE)
                    .table();
            assertThat(first.column("prediction").numbers()[0]).isCloseTo(expected[2 * type.ordinal()], within(1e-4));
            assertThat(first.column("standardError").numbers()[0])
                    .isCloseTo(expected[2 * type.ordinal() + 1], withinPercentage(6));
        }
    }

    @Test
    void simulatedResponsesHaveThePopulationMean() {
        for (Analysis analysis : List.of(MIXTURE, HURDLE)) {
            Fit fit = analysis.fit(ROWS);
            Simulator simulator = Simulator.from(fit);
            double[] means = IntStream.range(0, 1500)
                    .mapToDouble(replicate -> Vectors.mean(
                            simulator.responses(1, replicate).get(0).numbers()))
                    .toArray();
            double predicted = Vectors.mean(Predictions.of(fit, ROWS, Averaging.POPULATION, Scale.RESPONSE)
                    .table()
                    .column("prediction")
                    .numbers());
            assertThat(Vectors.mean(means))
                    .isCloseTo(predicted, within(4 * Math.sqrt(Vectors.variance(means) / means.length)));
        }
    }

    /** With a parameter for each cell, the overall mean is the cell's average, and its variance that of an average. */
    @Test
    void theMeansOfASaturatedHurdleAreTheAverages() {
        Fit fit = Dusky.formula("count ~ arm")
                .family("truncated_poisson")
                .zeroInflation("~ arm")
                .fit(ROWS);
        double[] counts = ROWS.where("arm", "a").column("count").numbers();
        double share = Arrays.stream(counts).filter(count -> count > 0).count() / (double) counts.length;
        double conditional = Vectors.mean(counts) / share;
        double rate = Math.exp(fit.fixedEffects().get(0).estimate());
        double variance =
                share * conditional * (1 + rate - conditional) + share * (1 - share) * conditional * conditional;
        Estimate mean = MarginalMeans.of(saved(fit), List.of("arm"), Averaging.POPULATION, Scale.RESPONSE)
                .list()
                .get(0);
        assertThat(mean.estimate()).isCloseTo(Vectors.mean(counts), within(1e-5));
        assertThat(mean.standardError().orElseThrow()).isCloseTo(Math.sqrt(variance / counts.length), within(1e-5));
    }

    @Test
    void theExactMethodsAgreeAndTheOthersRefuse() {
        Table rows = ROWS.where("g <= 10");
        Fit quadrature = FIXED_ONLY.method("agq").fit(rows);
        assertThat(FIXED_ONLY.method("qmc").fit(rows).logLikelihood().orElseThrow())
                .isCloseTo(quadrature.logLikelihood().orElseThrow(), within(0.02));

        assertThatThrownBy(() -> FIXED_ONLY.method("pql-ml").fit(rows))
                .hasMessageContaining("zero-inflation or dispersion formula");
        assertThatThrownBy(() -> MIXTURE.method("agq").fit(rows))
                .hasMessageContaining("random terms in a zero-inflation");
    }

    /** The prior of the logit is normal with a deviation of 2.5, about that of half the share of zeros. */
    @Test
    void thePosteriorOfAnInflatedPoissonIsThatOfAGrid() {
        Table rows = ROWS.where("g <= 2");
        double[] counts = rows.column("count").numbers();
        double zeros =
                (double) Arrays.stream(counts).filter(count -> count == 0).count();
        double centre = -Math.log(2 * (counts.length + 1) / (zeros + 0.5) - 1);
        double[] below = new double[1200];
        for (int step = 0; step < below.length; step++) {
            double logit = step / 100.0 - 8;
            double chance = 1 / (1 + Math.exp(-logit));
            below[step] = (step == 0 ? 0 : below[step - 1])
                    + IntStream.range(0, 300)
                            .mapToDouble(k -> k / 100.0)
                            .map(log -> Math.exp(zeros * Math.log(chance + (1 - chance) * Math.exp(-Math.exp(log)))
                                    + (counts.length - zeros) * (Math.log(1 - chance) - Math.exp(log))
                                    + Arrays.stream(counts).sum() * log
                                    - Math.pow((logit - centre) / 2.5, 2) / 2))
                            .sum();
        }
        double median = IntStream.range(0, below.length)
                                .filter(step -> below[step] > below[below.length - 1] / 2)
                                .findFirst()
                                .orElseThrow()
                        / 100.0
                - 8;
        Fit posterior = saved(Dusky.formula("count ~ 1")
                .family("poisson")
                .zeroInflation("~ 1")
                .method("gibbs")
                .option("fixed-prior", "flat")
                .fit(rows));
        assertThat(posterior.fixedEffects(Predictor.ZERO_INFLATION).get(0).estimate())
                .isCloseTo(median, within(0.03));
    }

    @Test
    void inflationThatRunsToNothingConvergesWithAWarning() {
        Analysis plain = Dusky.formula("plain ~ x + (1|arm)").family("poisson");
        Fit fit = plain.zeroInflation("~ 1").fit(ROWS);
        assertThat(Fixtures.warningCodes(fit)).contains("no-inflation").doesNotContain("not-converged", "separation");
        assertThat(fit.logLikelihood().orElseThrow())
                .isCloseTo(plain.fit(ROWS).logLikelihood().orElseThrow(), within(1e-5));
        assertThat(Fixtures.standardErrors(fit))
                .containsExactly(Fixtures.standardErrors(plain.fit(ROWS)), within(1e-4));
        assertThat(Fixtures.warningCodes(
                        plain.family("nbinom2").dispersion("~ arm").fit(ROWS)))
                .contains("dispersion-limit")
                .doesNotContain("not-converged");
    }

    @Test
    void likelihoodRatiosRespectEachPredictor() {
        Analysis plain = Dusky.formula(COUNTS).family("nbinom2");
        Fit none = plain.fit(ROWS);
        Fit constant = plain.zeroInflation("~ 1").fit(ROWS);
        Fit slope = FIXED_ONLY.fit(ROWS);
        assertThat(Tests.likelihoodRatio(none, constant).onBoundary()).isTrue();
        assertThat(Tests.likelihoodRatio(saved(constant), saved(slope)).onBoundary())
                .isFalse();
        assertThat(Tests.likelihoodRatio(slope, MIXTURE.fit(ROWS)).degreesOfFreedom())
                .isEqualTo(2);
        assertThatThrownBy(() -> Tests.likelihoodRatio(none, slope)).hasMessageContaining("no known distribution");
        assertThatThrownBy(() -> Tests.likelihoodRatio(
                        slope, plain.zeroInflation("~ arm + (1|g)").fit(ROWS)))
                .hasMessageContaining("neither is a special case");
    }

    @Test
    void aRowThatOneFormulaLacksIsLeftOutOfAll() {
        Fit fit = Dusky.formula("count ~ arm + offset(log(w))")
                .family("poisson")
                .zeroInflation("~ . + ifelse(g > 1, x, NA)")
                .fit(ROWS);
        assertThat(fit.droppedRows()).isEqualTo(20);
        assertThat(fit.fixedEffects(Predictor.ZERO_INFLATION))
                .map(Estimate::name)
                .containsExactly("(Intercept)", "armb", "ifelse(g > 1, x, NA)");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            w ~ x;     poisson;           --zero-inflation=~ 1;     never zero
            count ~ x; truncated_poisson; --seed=1;                 --zero-inflation
            count ~ x; poisson;           --dispersion=~ x;         no dispersion parameter
            w ~ x;     ordinal;           --zero-inflation=~ 1;     cannot have a zero-inflation formula
            count ~ x; poisson;           --zero-inflation=y ~ x;   starts with '~'
            count ~ x; poisson;           --zero-inflation=~ xx;    no column 'xx'
            """)
    void badInputIsNamed(String formula, String family, String flag, String cause) {
        Run run = Run.of("fit", FILE.toString(), "--formula", formula, "--family", family, flag);
        assertThat(run.err()).contains(cause);
        assertThat(run.status()).isEqualTo(2);
    }

    @Test
    void everyOutputShowsTheFurtherPredictors() throws IOException {
        Function<List<String>, Run> fit = flags -> Run.of(Stream.concat(
                        Stream.of(
                                "fit",
                                FILE.toString(),
                                "--formula",
                                COUNTS,
                                "--family",
                                "nbinom2",
                                "--zero-inflation",
                                "~ x + (1|g)",
                                "--dispersion",
                                "~ arm"),
                        flags.stream())
                .toArray(String[]::new));
        Path page = folder.resolve("page.html");
        JsonNode json = fit.apply(List.of("--format", "json", "--intervals", "wald", "--report", page.toString()))
                .json();
        assertThat(json.at("/predictors/zero-inflation/fixedEffects/1/lower").asDouble())
                .isCloseTo(0.730349 - 1.959964 * 0.130067, within(1e-4));
        assertThat(json.at("/fixedEffects/1/upper").asDouble()).isCloseTo(0.475264 + 1.959964 * 0.048479, within(1e-4));
        assertThat(Files.readString(page))
                .contains("dispersion formula (log of theta)", "zero-inflation g (Intercept)");
        assertThat(fit.apply(List.of("--table", "random-effects")).out()).contains("zero-inflation g");
        assertThat(fit.apply(List.of("--intervals", "bootstrap", "--replicates", "3"))
                        .out())
                .contains("zero-inflation g sd (Intercept)", "dispersion armb");
        assertThat(fit.apply(List.of("--by", "w", "--format", "csv")).out()).contains("fixed,,dispersion armb");
    }

    @Test
    void aCellOfOnlyZerosHasNoConditionalMeanAndSparesTheOthers() {
        Table rows = ROWS.where("arm == 'a' | count == 0");
        Fit fit = Dusky.formula("count ~ arm")
                .family("truncated_poisson")
                .zeroInflation("~ arm")
                .fit(rows);
        assertThat(Fixtures.warningCodes(fit)).contains("dropped-columns", "inflation-limit");
        List<Estimate> means = MarginalMeans.of(
                        fit, List.of("arm"), PredictionType.CONDITIONAL, Averaging.ZERO, Scale.RESPONSE)
                .list();
        assertThat(means.get(0).estimate())
                .isCloseTo(Vectors.mean(rows.where("count > 0").column("count").numbers()), within(1e-5));
        assertThat(means.get(0).standardError()).isPresent();
        assertThat(means.get(1).estimate()).isNaN();
    }

    @Test
    void theMeansUnitsDoNotMakeAFurtherCoefficientInfinite() {
        assertThat(Fixtures.warningCodes(Dusky.formula("I(amount * 1e4) ~ arm")
                        .family("Gamma")
                        .zeroInflation("~ 1")
                        .fit(ROWS)))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"gamma, dispersion=1", "beta, precision=5"})
    void aHurdleIsSimulatedWithNoResponse(String family, String own) {
        Run run = Run.of(
                "simulate",
                FILE.toString(),
                "--formula",
                "absent ~ (1|g)",
                "--family",
                family,
                "--zero-inflation",
                "~ 1",
                "--set",
                own,
                "--set",
                "(Intercept)=0",
                "--set",
                "g variance (Intercept)=0.1",
                "--set",
                "zero-inflation (Intercept)=0");
        assertThat(run.err()).doesNotContain("the same in");
        assertThat(run.out().lines().filter(line -> line.endsWith(",0")).count())
                .isBetween(250L, 350L);
    }
}
