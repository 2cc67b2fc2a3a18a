package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.Attempt;
import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.io.Tables;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.spi.Model;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Monte Carlo maximum likelihood with normal effects, against the other exact methods and brute force. */
class MonteCarloTest {
    private static final Table TRIAL = Tables.read(Fixtures.ROOT.resolve("examples/trial.csv"));
    private static final Analysis MATING = Dusky.formula(Fixtures.BY_CROSS).family("binomial");

    /** The seeds of {@link SimulatedTrials} that give one random intercept, a random slope, and crossed terms. */
    private static final int INTERCEPT = 3;

    private static final int SLOPE = 1;
    private static final int CROSSED = 0;

    /** The means are those of a separate importance sampler; Booth and Hobert (1999) print 1.40 and 1.25. */
    @Test
    void acrossSeedsTheFitsCentreOnTheExactOneAndSpreadAsStated() {
        double[] exact = {1.018, 0.321, -1.941, 0.9965, 1.384, 1.238};
        List<SampledFit> fits = IntStream.range(0, 24)
                .parallel()
                .mapToObj(seed -> SampledFit.of(MATING.seed(seed), Fixtures.salamander()))
                .toList();

        IntStream.range(0, exact.length)
                .forEach(j -> assertCalibrated(fits, fit -> fit.estimates()[j], fit -> fit.errors()[j], exact[j]));
        assertCalibrated(fits, SampledFit::logLikelihood, SampledFit::logLikelihoodError, -207.597);
    }

    /** With 24 seeds the ratio of the spreads has a standard error of 0.15. */
    private static void assertCalibrated(
            List<SampledFit> fits,
            ToDoubleFunction<SampledFit> value,
            ToDoubleFunction<SampledFit> error,
            double exact) {
        double[] values = fits.stream().mapToDouble(value).toArray();
        double stated =
                Math.sqrt(StatUtils.sumSq(fits.stream().mapToDouble(error).toArray()) / fits.size());
        assertThat(Math.sqrt(StatUtils.variance(values)) / stated).isBetween(0.55, 1.45);
        assertThat(StatUtils.mean(values)).isCloseTo(exact, within(0.002 + 3 * stated / Math.sqrt(fits.size())));
    }

    static Stream<String> families() {
        return Dusky.models().stream()
                .map(Model::name)
                .filter(name -> !Set.of("gaussian", "cox").contains(name));
    }

    @ParameterizedTest
    @MethodSource("families")
    void everyFamilyAgreesWithQuadrature(String family) {
        assertAgrees(family, INTERCEPT, "agq");
    }

    @ParameterizedTest
    @ValueSource(strings = {"binomial", "poisson", "gamma", "gaussian log"})
    void soDoRandomSlopes(String family) {
        assertAgrees(family, SLOPE, "agq");
    }

    /** The costly families are left to -Ddusky.everyFamily=true. */
    static Stream<String> quickFamilies() {
        return Boolean.getBoolean("dusky.everyFamily") ? families() : Stream.of("binomial", "poisson", "gamma");
    }

    @ParameterizedTest
    @MethodSource("quickFamilies")
    void crossedTermsAgreeWithQuasiMonteCarlo(String family) {

        assertAgrees(family, CROSSED, "qmc");
    }

    private static void assertAgrees(String family, int seed, String method) {
        SimulatedTrials.Trial trial = SimulatedTrials.of(family, seed);
        SampledFit.of(trial.analysis(), trial.data())
                .assertAgreesWith(trial.analysis().method(method).fit(trial.data()));
    }

    @Test
    void soDoesZeroInflation() {
        Analysis analysis =
                Dusky.formula("attacks ~ arm + (1|patient)").family("poisson").zeroInflation("~ 1");

        SampledFit.of(analysis, TRIAL).assertAgreesWith(analysis.method("agq").fit(TRIAL));
    }

    @Test
    void thePredictedEffectsAreThePosteriors() {
        RandomEffects sampled = SampledFit.of(MATING, Fixtures.salamander(1))
                .fit()
                .randomEffects()
                .get(0);
        RandomEffects exact =
                MATING.method("qmc").fit(Fixtures.salamander(1)).randomEffects().get(0);

        assertThat(Matrices.transpose(sampled.predictions())[0])
                .containsExactly(Matrices.transpose(exact.predictions())[0], within(0.06));
        assertThat(Matrices.transpose(sampled.conditionalStandardDeviations())[0])
                .containsExactly(Matrices.transpose(exact.conditionalStandardDeviations())[0], within(0.1));
    }

    /** Between two places any kernel is one correlation, which quadrature can fit. */
    @ParameterizedTest
    @ValueSource(strings = {"exp", "ou"})
    void aKernelAgreesWithThePlainStructureThatItEquals(String kernel) {
        Table rows = Fixtures.with(
                TRIAL,
                Column.numeric(
                        "half",
                        Arrays.stream(TRIAL.column("visit").numbers())
                                .map(visit -> visit > 2 ? 2 : 1)
                                .toArray()));
        SampledFit sampled = SampledFit.of(
                Dusky.formula("attacks ~ arm + " + kernel + "(0 + numFactor(half)|patient)")
                        .family("poisson"),
                rows);
        Fit exact = Dusky.formula("attacks ~ arm + homcs(0 + factor(half)|patient)")
                .family("poisson")
                .method("agq")
                .fit(rows);

        assertThat(sampled.logLikelihood())
                .isCloseTo(exact.logLikelihood().orElseThrow(), within(4 * sampled.logLikelihoodError()));
        assertThat(sampled.estimates()[0]).isCloseTo(Fixtures.estimates(exact)[0], within(4 * sampled.errors()[0]));
        assertThat(Fixtures.variances(sampled.fit())[0])
                .isCloseTo(Fixtures.variances(exact)[0], within(4 * sampled.errors()[2]));
    }

    @Test
    void aLocationScaleModelMaximisesItsDoubleIntegral() {
        SplittableRandom random = new SplittableRandom(4);
        double[][] groups = Stream.generate(() -> {
                    double mean = random.nextGaussian();
                    double deviation = Math.exp(0.5 * random.nextGaussian());
                    return DoubleStream.generate(() -> mean + deviation * random.nextGaussian())
                            .limit(6)
                            .toArray();
                })
                .limit(30)
                .toArray(double[][]::new);
        Table rows = Table.of(List.of(
                Column.numeric(
                        "y",
                        Arrays.stream(groups).flatMapToDouble(Arrays::stream).toArray()),
                Column.numeric(
                        "g",
                        IntStream.range(0, 180)
                                .map(row -> row / 6)
                                .asDoubleStream()
                                .toArray())));
        SampledFit sampled = SampledFit.of(Dusky.formula("y ~ 1 + (1|g)").dispersion("~ 1 + (1|g)"), rows);

        sampled.assertMaximises(point -> Arrays.stream(groups)
                .mapToDouble(group -> locationScale(group, point))
                .sum());
    }

    /** The mean's effect is integrated in closed form, and that of the log variance by the trapezoid rule. */
    private static double locationScale(double[] group, double[] point) {
        int size = group.length;
        double squares = StatUtils.variance(group) * (size - 1);
        return Math.log(IntStream.rangeClosed(-40, 40)
                .mapToDouble(node -> node / 5.0)
                .map(z -> {
                    double variance = Math.exp(point[0] + Math.sqrt(point[3]) * z);
                    double ofMean = point[2] + variance / size;
                    return Math.exp(-z * z / 2
                                    - squares / (2 * variance)
                                    - Math.pow(StatUtils.mean(group) - point[1], 2) / (2 * ofMean))
                            / Math.sqrt(Math.pow(2 * Math.PI, size + 1) * Math.pow(variance, size - 1) * size * ofMean)
                            / 5;
                })
                .sum());
    }

    /** Enough rows for the passes to be shared out, and too many crossings for an exact factor. */
    @Test
    void aLargeFitIsTheSameOnAnyNumberOfThreadsAndShowsItsProgress() {
        SplittableRandom random = new SplittableRandom(2);
        int size = 21_000;
        double[] users = random.ints(size, 0, 1500).asDoubleStream().toArray();
        double[] items = random.ints(size, 0, 900).asDoubleStream().toArray();
        double[] effects = DoubleStream.generate(() -> 0.4 * random.nextGaussian())
                .limit(2400)
                .toArray();
        Table rows = Table.of(List.of(
                Column.numeric("user", users),
                Column.numeric("item", items),
                Column.numeric(
                        "y",
                        IntStream.range(0, size)
                                .mapToDouble(row -> effects[(int) users[row]]
                                        + effects[1500 + (int) items[row]]
                                        + random.nextGaussian())
                                .toArray())));
        Analysis normal = Dusky.formula("y ~ 1 + (1|user) + (1|item)");
        // A t with so many degrees of freedom is the normal, for which Laplace's likelihood is exact.
        Analysis analysis = normal.effects("item", EffectsDistribution.studentT(1e8));
        Set<String> tasks = ConcurrentHashMap.newKeySet();
        SampledFit alone = SampledFit.of(analysis.threads(1).progress((task, share) -> tasks.add(task)), rows);

        assertThat(SampledFit.of(analysis.threads(3), rows).estimates()).isEqualTo(alone.estimates());
        assertThat(tasks).contains("mcml, sample 1");
        alone.assertAgreesWith(normal.method("laplace").fit(rows));
    }

    @Test
    void tooFewDrawsAreOwnedUpTo() {
        Fit fit = MATING.method("mcml")
                .option("tolerance", "0.001")
                .option("max-draws", "200")
                .fit(Fixtures.salamander());

        assertThat(fit.converged()).isFalse();
        assertThat(fit.warnings().toString()).contains("with 200 draws", "max-draws");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "score ~ arm + (1|patient); gaussian; normal; laplace",
                "attacks ~ arm; poisson; normal; laplace",
                "attacks ~ arm + (1|clinic/patient); poisson; normal; agq",
                "attacks ~ arm + (1|visit) + (1|clinic); poisson; normal; qmc",
                "score ~ arm + (1|patient) + (1|visit); gaussian; patient=t:4; mcml"
            })
    void theMethodExactSaysWhichItChose(String formula, String family, String effects, String method) {
        Fit fit = Dusky.formula(formula)
                .family(family)
                .effects(EffectsDistribution.parse(effects))
                .method("exact")
                .fit(TRIAL);

        assertThat(fit.method()).isEqualTo(method);
        assertThat(fit.notes()).anyMatch(note -> note.contains(method + " was chosen"));
    }

    @Test
    void aComparisonShowsNoFitTwice() {
        Analysis analysis = Dusky.formula("attacks ~ arm + (1|patient)").family("poisson");

        assertThat(analysis.compare(TRIAL, List.of("agq", "exact", "laplace")))
                .map(Attempt::method)
                .containsExactly("agq", "laplace");
    }

    @Test
    void aCoxModelIsRefusedByName() {
        assertThatThrownBy(() -> Dusky.formula("Surv(time, relapsed) ~ arm + (1|clinic)")
                        .family("cox")
                        .method("exact")
                        .fit(TRIAL))
                .hasMessageContaining("independent rows");
    }
}
