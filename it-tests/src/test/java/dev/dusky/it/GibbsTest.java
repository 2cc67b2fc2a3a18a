package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.internal.Quantiles;
import dev.dusky.internal.Vectors;
import dev.dusky.numerics.quadrature.Rule;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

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
}
