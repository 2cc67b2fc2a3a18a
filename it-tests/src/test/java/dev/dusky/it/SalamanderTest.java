package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.MarginalMeans;
import dev.dusky.inference.Scale;
import dev.dusky.internal.arrays.Quantiles;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.quadrature.Rule;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every installed method on the salamander data, through the service interface. */
class SalamanderTest {
    /** The female and male variances for the pooled data, and their tolerance. */
    private static final Map<String, double[]> PUBLISHED = Map.ofEntries(
            // glmmTMB 1.1.5.
            Map.entry("laplace", new double[] {1.1743793, 1.0409811, 0.0005}),
            // Drum and McCullagh (1993), Table 4.
            Map.entry("pql-reml", new double[] {0.72, 0.63, 0.005}),
            // The same table, recomputed by oracle/salamander.R.
            Map.entry("reml-exact", new double[] {1.6553, 1.4787, 0.0001}),
            Map.entry("reml-taylor", new double[] {0.7090, 0.6417, 0.0001}),
            Map.entry("reml-taylor-1", new double[] {0.7743, 0.7253, 0.0001}),
            Map.entry("moments", new double[] {0.7922, 0.7432, 0.0001}),
            // Importance sampling, as in oracle/salamander.R; Booth and Hobert (1999) agree within 0.02.
            Map.entry("qmc", new double[] {1.3836, 1.2381, 0.01}),
            // Singh and Wu, case I.
            Map.entry("linearised", new double[] {0.699, 0.631, 0.001}));

    private static final Design DESIGN =
            Dusky.formula(Fixtures.BY_CROSS).family("binomial").design(Fixtures.salamander());
    private static final Map<String, Fit> FITS = Dusky.estimators().stream()
            .filter(method -> method.refusal(DESIGN).isEmpty())
            .collect(Collectors.toMap(Estimator::name, method -> method.fit(DESIGN, Settings.defaults())));

    /** Drum and McCullagh (1993), Table 2; experiment 0 is the pooled row. */
    @ParameterizedTest
    @CsvSource({
        "1, .7333, .6667, .2333, .7000",
        "2, .6000, .4667, .2333, .6667",
        "3, .6667, .5333, .1667, .6333",
        "0, .6667, .5556, .2111, .6667"
    })
    void theExampleHasThePublishedProportions(int experiment, double rr, double rw, double wr, double ww) {
        Table data = Fixtures.salamander(experiment);
        assertThat(data.rowCount()).isEqualTo(experiment == 0 ? 360 : 120);
        assertThat(Stream.of("RR", "RW", "WR", "WW")
                        .mapToDouble(cross -> Vectors.mean(
                                data.where("cross", cross).column("mate").numbers()))
                        .toArray())
                .containsExactly(new double[] {rr, rw, wr, ww}, within(0.00005));
    }

    @Test
    void eachMethodMeetsItsPublishedVariances() {
        PUBLISHED.forEach((method, values) -> assertThat(Fixtures.variances(FITS.get(method)))
                .as(method)
                .containsExactly(Arrays.copyOf(values, 2), within(values[2])));
    }

    @Test
    void laplaceMeetsThePeersLikelihood() {
        assertThat(FITS.get("laplace").logLikelihood().orElseThrow()).isCloseTo(-209.27659, within(1e-5));
    }

    @Test
    void qmcMeetsTheExactLikelihood() {
        assertThat(FITS.get("qmc").logLikelihood().orElseThrow()).isCloseTo(-207.597, within(0.01));
        assertThat(Fixtures.standardErrors(FITS.get("qmc")))
                .containsExactly(new double[] {0.4128, 0.394, 0.4698, 0.4103}, within(0.005));
    }

    /** Drum and McCullagh (1993), Tables 4 and 5, for Karim and Zeger's prior. */
    @Test
    void gibbsMeetsThePublishedMediansAndPercentiles() {
        Fit fit = Dusky.formula(Fixtures.BY_CROSS)
                .family("binomial")
                .method("gibbs")
                .option("variance-prior", "inverse-gamma:0.001:0.001")
                .option("fixed-prior", "flat")
                .fit(Fixtures.salamander());
        assertThat(Fixtures.variances(fit)).containsExactly(new double[] {1.50, 1.36}, within(0.08));
        Table draws = fit.tables().get("draws");
        double[] total = Vectors.sum(
                draws.column("female variance (Intercept)").numbers(),
                1,
                draws.column("male variance (Intercept)").numbers());
        Function<String, double[]> averaged = name -> {
            double[] logits = draws.column(name).numbers();
            return IntStream.range(0, total.length)
                    .mapToDouble(i -> Rule.normal(Math.sqrt(total[i])).average(x -> 1 / (1 + Math.exp(-x)), logits[i]))
                    .toArray();
        };
        assertThat(Quantiles.of(Vectors.sum(averaged.apply("crossRW"), -1, averaged.apply("crossWR")), 0.05, 0.95))
                .containsExactly(new double[] {0.21, 0.49}, within(0.02));
        assertThat(String.join(" ", fit.notes())).contains("inverse-gamma(shape 0.001, rate 0.001)", "flat");
    }

    @Test
    void everyMethodConvergesAndRanksTheCrossesAlike() {
        assertThat(FITS).hasSizeGreaterThanOrEqualTo(3).allSatisfy((method, fit) -> {
            double[] cross = Fixtures.estimates(fit);
            assertThat(fit.converged()).as(method).isTrue();
            assertThat(cross[1]).as(method).isGreaterThan(cross[2]).isLessThan(Math.min(cross[0], cross[3]));
        });
    }

    /** Zeger's attenuation is undone by averaging, so every method should come near the sample proportions. */
    @Test
    void everyMethodGivesNearlyTheSamePopulationMeans() {
        FITS.forEach((method, fit) -> assertThat(
                        MarginalMeans.of(fit, List.of("cross"), Averaging.POPULATION, Scale.RESPONSE).list().stream()
                                .mapToDouble(Estimate::estimate)
                                .toArray())
                .as(method)
                .containsExactly(new double[] {.6667, .5556, .2111, .6667}, within(0.025)));
    }

    @Test
    void theApproximationsShrinkTheVariancesInTheKnownOrder() {
        for (int sex = 0; sex < 2; sex++) {
            int term = sex;
            assertThat(Stream.of("blup", "pql-ml", "pql-reml", "laplace", "qmc", "reml-exact")
                            .map(method -> Fixtures.variances(FITS.get(method))[term])
                            .toList())
                    .isSorted();
        }
    }

    @Test
    void theMethodsAgreeOnWhichAnimalsMateMost() {
        double[] expected =
                Matrices.transpose(FITS.get("laplace").randomEffects().get(0).predictions())[0];
        FITS.values().stream()
                .filter(fit -> Fixtures.variances(fit)[0] > 0)
                .forEach(fit -> assertThat(new PearsonsCorrelation()
                                .correlation(
                                        expected,
                                        Matrices.transpose(
                                                fit.randomEffects().get(0).predictions())[0]))
                        .as(fit.method())
                        .isGreaterThan(0.97));
    }
}
