package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Relationship;
import dev.dusky.fit.Fit;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.io.Tables;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Quadrature and quasi-Monte Carlo against each other, against Laplace, and against brute force. */
class ExactLikelihoodTest {
    private static final String MODELS = """
            binomial; binary ~ x + (1 | site/subject)
            binomial; cbind(hits, trials - hits) ~ x + (x | site)
            poisson; count ~ x + (x || site) + (1 | subject)
            negative-binomial; spread ~ x + (1 | site)
            gamma; positive ~ x + (1 | subject)
            ordinal; grade ~ x + (1 | subject)
            """;

    /** Blocks of two effects, each with two counts out of 30 trials. */
    private static Table simulated(int blocks, Function<Random, double[]> effects) {
        Random random = new Random(2015);
        List<double[]> drawn =
                Stream.generate(() -> effects.apply(random)).limit(blocks).toList();
        double[] y = IntStream.range(0, 4 * blocks)
                .mapToDouble(row -> random.doubles(30)
                        .filter(uniform -> uniform < 1 / (1 + Math.exp(-0.3 - drawn.get(row / 4)[row % 2])))
                        .count())
                .toArray();
        return Table.of(
                Column.numeric("y", y),
                Column.numeric(
                        "side",
                        IntStream.range(0, y.length).mapToDouble(row -> row % 2).toArray()),
                Column.numeric(
                        "block",
                        IntStream.range(0, y.length)
                                .map(row -> row / 4)
                                .asDoubleStream()
                                .toArray()));
    }

    private static double[] recovered(Fit fit, String quantity) {
        Table row = fit.tables().get("monte-carlo-errors").where("quantity", quantity);
        return new double[] {
            row.column("estimate").numbers()[0], row.column("standardError").numbers()[0]
        };
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = MODELS)
    void onePointIsLaplace(String family, String formula) {
        Analysis analysis = Dusky.formula(formula).family(family);
        Fit laplace = analysis.method("laplace").fit(Fixtures.trial());
        Fit quadrature = analysis.method("agq").option("points", "1").fit(Fixtures.trial());
        assertThat(quadrature.logLikelihood().orElseThrow())
                .isCloseTo(laplace.logLikelihood().orElseThrow(), within(1e-7));
        assertThat(Fixtures.standardErrors(quadrature)).containsExactly(Fixtures.standardErrors(laplace), within(1e-4));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = MODELS)
    void qmcAgreesWithQuadrature(String family, String formula) {
        Analysis analysis = Dusky.formula(formula).family(family);
        Fit quadrature = analysis.method("agq").fit(Fixtures.trial());
        Fit sampled = analysis.method("qmc").fit(Fixtures.trial());
        assertThat(quadrature.converged() && sampled.converged()).isTrue();
        assertThat(sampled.logLikelihood().orElseThrow())
                .isCloseTo(quadrature.logLikelihood().orElseThrow(), within(0.01));
        assertThat(Fixtures.estimates(sampled)).containsExactly(Fixtures.estimates(quadrature), within(0.002));
        assertThat(Fixtures.standardErrors(sampled))
                .containsExactly(Fixtures.standardErrors(quadrature), within(0.002));
        assertThat(Fixtures.variances(sampled)).containsExactly(Fixtures.variances(quadrature), within(0.003));
        assertThat(sampled.randomEffects().get(0).predictions()[3])
                .containsExactly(quadrature.randomEffects().get(0).predictions()[3], within(0.01));
        assertThat(sampled.randomEffects().get(0).conditionalStandardDeviations()[3])
                .containsExactly(quadrature.randomEffects().get(0).conditionalStandardDeviations()[3], within(0.01));
    }

    /** At the reported estimates, each site's integral is taken on a fine grid under the stated density. */
    @ParameterizedTest
    @ValueSource(strings = {"normal", "t:4", "mixture:0.3"})
    void theLikelihoodAndPosteriorMatchBruteForce(String effects) {
        Table data = Fixtures.trial();
        Fit fit = Dusky.formula("binary ~ 1 + (1|site)")
                .family("binomial")
                .method("qmc")
                .option("points", "65536")
                .effects(EffectsDistribution.parse(effects))
                .fit(data);
        double sd = Math.sqrt(Fixtures.variances(fit)[0]);
        double gap = fit.parameters().getOrDefault("separation", 0.0);
        NormalDistribution normal = new NormalDistribution(0, sd);
        TDistribution t = new TDistribution(4);
        DoubleUnaryOperator density = effects.equals("t:4")
                ? b -> t.density(b / sd) / sd
                : b -> 0.3 * normal.density(b + 0.7 * gap) + 0.7 * normal.density(b - 0.3 * gap);
        double total = 0;
        for (int site = 0; site < 16; site++) {
            double successes = Arrays.stream(data.column("binary").numbers(), 20 * site, 20 * site + 20)
                    .sum();
            double[] moments = new double[3];
            for (double x = -7; x < 5; x += 0.002) {
                // The grid widens outwards, because a t distribution has weight far out.
                double b = Math.sinh(x);
                double eta = Fixtures.estimates(fit)[0] + b;
                Vectors.add(
                        moments,
                        0.002
                                * Math.cosh(x)
                                * density.applyAsDouble(b)
                                * Math.exp(successes * eta - 20 * Math.log1p(Math.exp(eta))),
                        new double[] {1, b, b * b});
            }
            total += Math.log(moments[0]);
            double mean = moments[1] / moments[0];
            assertThat(fit.randomEffects().get(0).predictions()[site][0]).isCloseTo(mean, within(0.01));
            assertThat(fit.randomEffects().get(0).conditionalStandardDeviations()[site][0])
                    .isCloseTo(Math.sqrt(moments[2] / moments[0] - mean * mean), within(0.01));
        }
        assertThat(fit.logLikelihood().orElseThrow()).isCloseTo(total, within(0.004));
    }

    @Test
    void theStatedErrorMatchesTheSpreadOverSeeds() {
        Analysis analysis = Dusky.formula(Fixtures.BY_CROSS)
                .family("binomial")
                .method("qmc")
                .option("points", "2048");
        Table data = Fixtures.salamander(2);
        List<Fit> fits = IntStream.range(0, 40)
                .mapToObj(seed -> analysis.seed(seed).fit(data))
                .toList();
        BiConsumer<ToDoubleFunction<Fit>, ToDoubleFunction<Fit>> check = (value, error) -> assertThat(Math.sqrt(
                        Vectors.variance(fits.stream().mapToDouble(value).toArray())
                                / fits.stream()
                                        .mapToDouble(error)
                                        .map(stated -> stated * stated)
                                        .average()
                                        .orElseThrow()))
                .isBetween(0.65, 1.4);
        check.accept(
                fit -> fit.logLikelihood().orElseThrow(),
                fit -> fit.parameters().get("logLikelihoodError"));
        check.accept(
                fit -> Fixtures.variances(fit)[0],
                fit -> fit.tables()
                        .get("monte-carlo-errors")
                        .column("monteCarloError")
                        .numbers()[4]);
    }

    /** Chen, Fei and Pan's section 6, reduced. */
    @Test
    void recoversTheDegreesOfFreedomAndScaleOfTEffects() {
        Table data = simulated(200, random -> {
            double scale = 0.7
                    / Math.sqrt(DoubleStream.generate(random::nextGaussian)
                                    .limit(3)
                                    .map(z -> z * z)
                                    .sum()
                            / 3);
            return new double[] {scale * random.nextGaussian(), scale * random.nextGaussian()};
        });
        Fit fit = Dusky.formula("cbind(y, 30 - y) ~ 1 + homcs(0 + factor(side) | block)")
                .family("binomial")
                .effects(EffectsDistribution.studentT())
                .option("tolerance", "0.05")
                .fit(data);
        assertThat(fit.method()).isEqualTo("qmc");
        // The estimate is near normal on the scale on which it is found, one over the root.
        double[] freedom = recovered(fit, "degreesOfFreedom");
        assertThat(1 / Math.sqrt(freedom[0]))
                .isCloseTo(1 / Math.sqrt(3), within(3 * freedom[1] / (2 * Math.pow(freedom[0], 1.5))));
        assertThat(Fixtures.variances(fit)[0])
                .isCloseTo(
                        0.49,
                        within(3
                                * fit.randomEffects()
                                        .get(0)
                                        .covarianceStandardErrors()
                                        .orElseThrow()[0][0]));
    }

    @Test
    void recoversTheSeparationOfAMixture() {
        Table data = simulated(200, random -> {
            double shift = random.nextDouble() < 0.3 ? 0.7 * 2 : -0.3 * 2;
            return new double[] {shift + 0.5 * random.nextGaussian(), shift + 0.5 * random.nextGaussian()};
        });
        Fit fit = Dusky.formula("cbind(y, 30 - y) ~ 1 + diag(0 + factor(side) | block)")
                .family("binomial")
                .effects(EffectsDistribution.mixture(0.3))
                .option("tolerance", "0.02")
                .fit(data);
        assertThat(recovered(fit, "separation")[0]).isCloseTo(-2, within(3 * recovered(fit, "separation")[1]));
        assertThat(Fixtures.variances(fit)[0])
                .isCloseTo(
                        0.25,
                        within(3
                                * fit.randomEffects()
                                        .get(0)
                                        .covarianceStandardErrors()
                                        .orElseThrow()[0][0]));
    }

    @Test
    void anUnmetToleranceIsNeverPresentedAsExact() {
        Analysis analysis = Dusky.formula(Fixtures.BY_CROSS).family("binomial").method("qmc");
        Fit limited = analysis.option("max-points", "256").fit(Fixtures.salamander());
        assertThat(Fixtures.warningCodes(limited)).contains("monte-carlo-error");
        Fit rough =
                analysis.option("proposal", "prior").option("max-points", "256").fit(Fixtures.salamander());
        assertThat(Fixtures.warningCodes(rough)).contains("monte-carlo-error", "not-converged");
        Fit paper = analysis.option("sequence", "primes")
                .option("proposal", "prior")
                .option("points", "10000")
                .fit(Fixtures.salamander());
        assertThat(Fixtures.warningCodes(paper)).contains("monte-carlo-error");
    }

    @Test
    void thePapersSchemeIsAccurateInFewDimensions() {
        Analysis analysis = Dusky.formula("binary ~ x + (1|site)").family("binomial");
        Fit paper = analysis.method("qmc")
                .option("sequence", "primes")
                .option("proposal", "prior")
                .option("points", "4000")
                .fit(Fixtures.trial());
        assertThat(paper.logLikelihood().orElseThrow())
                .isCloseTo(
                        analysis.method("agq")
                                .fit(Fixtures.trial())
                                .logLikelihood()
                                .orElseThrow(),
                        within(0.01));
    }

    @Test
    void relatedLevelsAreIntegratedToo() {
        // With this much information Laplace's approximation is all but exact.
        List<String> sites = Fixtures.trial().column("site").levels();
        double[][] related = IntStream.range(0, 16)
                .mapToObj(i -> IntStream.range(0, 16)
                        .mapToDouble(j -> Math.pow(0.6, Math.abs(i - j)))
                        .toArray())
                .toArray(double[][]::new);
        Analysis analysis = Dusky.formula("large ~ x + (1|site)")
                .family("poisson")
                .relationship("site", Relationship.of(sites, related));
        assertThat(analysis.method("qmc").fit(Fixtures.trial()).logLikelihood().orElseThrow())
                .isCloseTo(analysis.fit(Fixtures.trial()).logLikelihood().orElseThrow(), within(0.01));
    }

    @Test
    void laplaceWarnsOnlyWhereItsErrorMatters() {
        Analysis toenail =
                Dusky.formula("outcome ~ treatment * time + (1|patientID)").family("binomial");
        Table data = Tables.read(Fixtures.reference("toenail"));
        assertThat(toenail.fit(data).warnings())
                .singleElement()
                .satisfies(warning -> assertThat(warning.toString()).contains("laplace-inaccurate", "agq"));
        assertThat(toenail.option("accuracy-check", "off").fit(data).warnings()).isEmpty();
        assertThat(Dusky.formula("cbind(incidence, size - incidence) ~ factor(period) + (1|herd)")
                        .family("binomial")
                        .fit(Tables.read(Fixtures.reference("cbpp")))
                        .warnings())
                .extracting(Warning::code)
                .containsExactly("few-groups");
    }

    @ParameterizedTest
    @ValueSource(strings = {"qmc", "gibbs"})
    void aLongFitReportsProgressAndStopsOnInterrupt(String method) {
        Analysis analysis = Dusky.formula(Fixtures.BY_CROSS)
                .family("binomial")
                .method(method)
                .progress((task, share) -> Thread.currentThread().interrupt());
        Table data = Fixtures.salamander();
        try {
            assertThatThrownBy(() -> analysis.fit(data)).isInstanceOf(CancellationException.class);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }
}
