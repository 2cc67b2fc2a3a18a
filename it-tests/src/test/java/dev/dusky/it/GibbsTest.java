package dev.dusky.it;

import static dev.dusky.it.BalancedPosterior.printed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.internal.arrays.Quantiles;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.io.Tables;
import dev.dusky.numerics.quadrature.Rule;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GibbsTest {
    /** Eight groups of counts, flat in the intercept and half-normal in the deviation, integrated on a grid. */
    @Test
    void matchesThePosteriorFoundByBruteForce() {
        double[] counts = {0, 1, 9, 3, 2, 14, 0, 5};
        double[] marginal = new double[400];
        double[] moments = new double[3];
        for (int s = 0; s < marginal.length; s++) {
            double sd = (s + 0.5) * 0.0125;
            for (double mean = -4; mean < 5; mean += 0.1) {
                double density = Math.exp(-sd * sd / 2);
                for (double count : counts) {
                    density *= Rule.normal(2)
                            .average(b -> Math.exp(count * b * sd / 2 - Math.exp(b * sd / 2)), 2 * mean / sd);
                }
                marginal[s] += density;
                Vectors.add(moments, density, new double[] {1, mean, mean * mean});
            }
        }
        Arrays.parallelPrefix(marginal, Double::sum);
        double[] expected = DoubleStream.of(0.1, 0.5, 0.9)
                .map(share -> -0.0125 * (Arrays.binarySearch(marginal, share * moments[0]) + 0.5))
                .toArray();

        Fit fit = Dusky.formula("y ~ (1|g)")
                .family("poisson")
                .method("gibbs")
                .option("variance-prior", "half-normal:1")
                .option("fixed-prior", "flat")
                .option("effective-size", "20000")
                .fit(Table.of(Column.numeric("y", counts), Column.numeric("g", 1, 2, 3, 4, 5, 6, 7, 8)));

        Table draws = fit.tables().get("draws");
        assertThat(Quantiles.of(
                        Arrays.stream(draws.column("g variance (Intercept)").numbers())
                                .map(Math::sqrt)
                                .toArray(),
                        0.1,
                        0.5,
                        0.9))
                .containsExactly(expected, within(0.03));
        assertThat(Vectors.mean(draws.column("(Intercept)").numbers()))
                .isCloseTo(moments[1] / moments[0], within(0.015));
        assertThat(Fixtures.standardErrors(fit)[0])
                .isCloseTo(Math.sqrt(moments[2] / moments[0] - Math.pow(moments[1] / moments[0], 2)), within(0.015));
        assertThat(fit.parameters().get("effectiveSize")).isGreaterThanOrEqualTo(20_000);
    }

    @Test
    void tooFewDrawsAreFlagged() {
        Fit fit = Dusky.formula(Fixtures.BY_CROSS)
                .family("binomial")
                .method("gibbs")
                .option("max-draws", "100")
                .option("warm-up", "100")
                .fit(Fixtures.salamander());
        assertThat(Fixtures.warningCodes(fit)).contains("poor-mixing");
    }

    @Test
    void theDefaultScaleOfAnIndicatorDoesNotDependOnHowRareItIs() {
        Table data = Table.of(
                Column.numeric("y", 0, 1, 9, 3, 2, 14, 0, 5, 4, 4, 7, 1),
                Column.text("k", "a", "a", "a", "b", "a", "a", "a", "b", "a", "a", "a", "b"),
                Column.numeric("g", 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3));
        for (String term : List.of("(0 + k|g)", "diag(0 + k|g)", "cs(0 + k|g)")) {
            Fit fit = brief("y ~ 1 + " + term, "poisson").fit(data);
            assertThat(new double[] {printed(fit, "g sd ka", "scale"), printed(fit, "g sd kb", "scale")})
                    .containsExactly(new double[] {2.5, 2.5}, within(1e-12));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "attacks; negative-binomial; Prior of 1 / sqrt(theta): half-normal(scale 5).",
                "area; beta; Prior of log precision: normal(mean ",
                "cost; gamma; Prior of log dispersion: normal(mean ",
                "factor(visit); ordinal; Prior of each of 1|2, 2|3, 3|4: flat."
            })
    void theFamilysOwnPriorIsPrinted(String response, String family, String note) {
        Fit fit = brief(response + " ~ arm + (1|clinic)", family)
                .fit(Tables.read(Fixtures.ROOT.resolve("examples/trial.csv")));
        assertThat(fit.notes()).anyMatch(sentence -> sentence.startsWith(note));
    }

    /** With q groups the likelihood falls as sd^-q, or as sd^(1 - q) under a flat intercept. */
    @ParameterizedTest
    @CsvSource({"flat-sd, flat, 3", "flat-variance, flat, 4", "flat-variance, auto, 3"})
    void aFlatPriorIsRefusedWithTooFewGroups(String variancePrior, String fixedPrior, int enough) {
        IntFunction<Table> groups = count -> Table.of(
                Column.numeric(
                        "y",
                        IntStream.range(0, 4 * count)
                                .mapToDouble(row -> 3 + row % 5)
                                .toArray()),
                Column.numeric(
                        "x",
                        IntStream.range(0, 4 * count)
                                .mapToDouble(row -> 1 + row % 3)
                                .toArray()),
                Column.numeric(
                        "g",
                        IntStream.range(0, 4 * count)
                                .map(row -> row / 4)
                                .asDoubleStream()
                                .toArray()));
        Analysis analysis = brief("y ~ x + (1|g)", "poisson")
                .option("variance-prior", variancePrior)
                .option("fixed-prior", fixedPrior);
        assertThat(Fixtures.variances(analysis.fit(groups.apply(enough)))[0]).isPositive();
        assertThatThrownBy(() -> analysis.fit(groups.apply(enough - 1)))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("improper", "(Intercept)");
    }

    @Test
    void otherImproperPosteriorsAreRefusedByName() {
        Table data = Table.of(
                Column.numeric("y", 0, 0, 0, 1, 1, 1, 0, 0, 0, 1, 1, 1, 0, 1, 1),
                Column.numeric("x", 1, 2, 3, 6, 7, 8, 3, 2, 1, 9, 7, 6, 2, 8, 7),
                Column.numeric("t", 1, 2, 3, 1, 2, 3, 1, 2, 3, 1, 2, 3, 1, 2, 3),
                Column.numeric("g", 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 5));
        // Only the last group has both outcomes.
        assertThatThrownBy(() -> brief("y ~ 1 + (1|g)", "binomial")
                        .option("variance-prior", "flat-sd")
                        .fit(data))
                .hasMessageContainingAll("improper", "g sd (Intercept)");
        assertThatThrownBy(() -> brief("y ~ x + (1|g)", "binomial")
                        .option("fixed-prior", "flat")
                        .fit(data))
                .hasMessageContainingAll("improper", "no bound on (Intercept), x");
        // det R = (1 - rho^2)^2, whose power -1/2 has no integral.
        assertThatThrownBy(() -> brief("x ~ 1 + ar1(0 + factor(t)|g)", "poisson")
                        .option("correlation-prior", "lkj:0.5")
                        .fit(data))
                .hasMessageContainingAll("improper", "g rho", "above 0.5");
    }

    /** The series are smooth, so the likelihood is highest with no residual variance. */
    @Test
    void chainsAgreeWhenTheLikelihoodPeaksOnABoundary() {
        Table data = Table.of(
                Column.numeric(
                        "y",
                        IntStream.range(0, 60)
                                .mapToDouble(row -> Math.sin(0.8 * (row % 5) + 2.4 * Math.floorDiv(row, 5)))
                                .toArray()),
                Column.numeric(
                        "t", IntStream.range(0, 60).mapToDouble(row -> row % 5).toArray()),
                Column.numeric(
                        "g",
                        IntStream.range(0, 60)
                                .map(row -> row / 5)
                                .asDoubleStream()
                                .toArray()));
        Analysis analysis = Dusky.formula("y ~ 1 + ar1(0 + factor(t)|g)");
        assertThat(analysis.method("laplace").fit(data).dispersion().orElseThrow())
                .isLessThan(1e-5);
        Fit fit = analysis.method("gibbs")
                .option("effective-size", "1000")
                .option("max-draws", "5000")
                .fit(data);
        assertThat(Fixtures.warningCodes(fit)).doesNotContain("poor-mixing");
    }

    private static Analysis brief(String formula, String family) {
        return Dusky.formula(formula)
                .family(family)
                .method("gibbs")
                .option("warm-up", "100")
                .option("max-draws", "100");
    }
}
