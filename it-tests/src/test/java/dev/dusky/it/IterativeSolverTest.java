package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterEstimate;
import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The stochastic solver against the direct one, which the oracle tests hold to R. */
class IterativeSolverTest {
    private static Table crossed() {
        return crossed(4000);
    }

    private static Table crossed(int rows) {
        SplittableRandom random = new SplittableRandom(1);
        double[] effects = DoubleStream.generate(() -> 0.7 * random.nextGaussian())
                .limit(300)
                .toArray();
        double[] users = random.ints(rows, 0, 200).asDoubleStream().toArray();
        double[] items = random.ints(rows, 200, 300).asDoubleStream().toArray();
        double[] x = DoubleStream.generate(random::nextGaussian).limit(rows).toArray();
        double[] latent = IntStream.range(0, rows)
                .mapToDouble(row -> x[row] * (0.5 + effects[(int) items[row] - 200] / 3 + Math.cos(items[row]) / 3)
                        + effects[(int) users[row]]
                        + effects[(int) items[row]]
                        + random.nextGaussian())
                .toArray();
        return Table.of(
                Column.numeric("user", users),
                Column.numeric("item", items),
                Column.numeric("x", x),
                Column.numeric(
                        "shop",
                        Arrays.stream(items)
                                .map(item -> Math.rint(effects[(int) item] + Math.cos(item) * 3))
                                .toArray()),
                Column.numeric("latent", latent),
                Column.numeric(
                        "y",
                        Arrays.stream(latent).map(value -> value > 0 ? 1 : 0).toArray()));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "y ~ x + (1|user) + (1|item); binomial; laplace",
                "y ~ x + (1|user) + (1|item); binomial; pql-reml",
                "latent ~ x + (1|user) + (x|item); gaussian; reml",
                "latent ~ x + (1|user) + (1|item) + (1|shop); gaussian; reml"
            })
    void agreesWithTheDirectSolverWithinATenthOfAStandardError(String formula, String family, String method) {
        Analysis analysis = Dusky.formula(formula).family(family).method(method);
        Fit direct = analysis.fit(crossed());
        Fit iterative = analysis.option("solver", "iterative").fit(crossed());
        assertThat(iterative.converged()).isTrue();
        assertThat(iterative.notes()).anyMatch(note -> note.contains("Lanczos"));
        List<ParameterEstimate> expected = direct.estimates();
        for (int j = 0; j < direct.jointCovariance().orElseThrow().length; j++) {
            double error = expected.get(j).standardError().orElseThrow();
            assertThat(iterative.estimates().get(j).estimate())
                    .isCloseTo(expected.get(j).estimate(), within(0.1 * error));
            assertThat(iterative.estimates().get(j).standardError().orElseThrow())
                    .isCloseTo(error, within(0.02 * error));
        }
    }

    @Test
    void theStatedErrorMatchesTheSpreadOverSeedsAndThreadsChangeNothing() {
        Table data = crossed();
        Analysis analysis = Dusky.formula("latent ~ x + (1|user) + (1|item)");
        double exact = analysis.fit(data).logLikelihood().orElseThrow();
        Analysis iterative = analysis.option("solver", "iterative");
        double[] standardised = IntStream.range(0, 12)
                .mapToObj(seed -> iterative.seed(seed).fit(data))
                .mapToDouble(fit -> (fit.logLikelihood().orElseThrow() - exact)
                        / fit.parameters().get("logLikelihoodError"))
                .toArray();
        // The 0.1% and 99.9% points of chi-squared on 12 degrees of freedom.
        assertThat(Vectors.dot(standardised, standardised)).isBetween(2.21, 32.9);
        assertThat(iterative.threads(1).fit(data).logLikelihood())
                .isEqualTo(iterative.threads(3).fit(data).logLikelihood());
    }

    /** With enough rows that every pass over them is shared out. */
    @Test
    void threadsDoNotChangeALargeDirectFit() {
        Table data = crossed(30_000);
        Analysis analysis = Dusky.formula("y ~ x + (1|user) + (x|item)").family("binomial");
        Fit alone = analysis.threads(1).fit(data);
        Fit shared = analysis.threads(3).fit(data);
        assertThat(shared.estimates()).isEqualTo(alone.estimates());
        assertThat(shared.logLikelihood()).isEqualTo(alone.logLikelihood());
    }
}
