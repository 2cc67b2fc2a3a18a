package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Data whose likelihood has no maximum never give a fit that looks sound. */
class NoMaximumTest {
    private static final int ROWS = 180;
    private static final double[] EFFECTS = normals(1, 20);
    private static final double[] NOISE = normals(2, ROWS);
    private static final double[] X = normals(3, ROWS);

    private static double[] normals(long seed, int count) {
        return DoubleStream.generate(new SplittableRandom(seed)::nextGaussian)
                .limit(count)
                .toArray();
    }

    private static Column column(String name, IntToDoubleFunction value) {
        return Column.numeric(name, IntStream.range(0, ROWS).mapToDouble(value).toArray());
    }

    private static Table data(IntToDoubleFunction response) {
        return Table.of(
                column("y", response),
                Column.numeric("x", X),
                column("treated", row -> row % 3 == 0 ? 1 : 0),
                column("event", row -> 1),
                column("g", row -> Math.floorDiv(row, 9)));
    }

    /** The treated have only the two highest grades, and the others only the two lowest, with one shared or none. */
    @ParameterizedTest
    @CsvSource({"laplace, 1", "laplace, 2", "agq, 1", "agq, 2", "qmc, 2", "pql-ml, 1"})
    void thresholdsThatRunOffWithAnEffectAreSeparation(String method, int shift) {
        Table data = data(row -> (EFFECTS[row / 9] + 2 * NOISE[row] > 0 ? 2 : 1) + (row % 3 == 0 ? shift : 0));
        Fit fit = Dusky.formula("y ~ treated + (1|g)")
                .family("ordinal")
                .method(method)
                .fit(data);
        assertThat(fit.warnings()).singleElement().satisfies(warning -> {
            assertThat(warning.code()).isEqualTo("separation");
            assertThat(warning.message()).contains("treated");
        });
    }

    /** Each group has cut points of its own in x, and there is no noise. */
    @ParameterizedTest
    @CsvSource({"binomial, laplace", "binomial, agq", "binomial, pql-reml", "ordinal, laplace", "ordinal, agq"})
    void soIsAnOutcomeThatACovariateDecidesWithinEachGroup(String family, String method) {
        Table data = data(row -> (X[row] > EFFECTS[row / 9] ? 1 : 0)
                + (family.equals("ordinal") && X[row] > EFFECTS[row / 9] + 1 ? 1 : 0));
        assertThat(Fixtures.warningCodes(Dusky.formula("y ~ x + (1|g)")
                        .family(family)
                        .method(method)
                        .fit(data)))
                .contains("separation");
    }

    @ParameterizedTest
    @ValueSource(strings = {"laplace", "pql-reml"})
    void aPredictorThatOrdersTheEventsIsNamedAsTheCause(String method) {
        Fit fit = Dusky.formula("Surv(y, event) ~ x + (1|g)")
                .family("cox")
                .method(method)
                .fit(data(row -> Math.exp(X[row])));
        assertThat(fit.warnings()).anyMatch(warning -> warning.message().contains("no finite estimate"));
    }

    @ParameterizedTest
    @CsvSource({"gaussian, reml", "gaussian, laplace", "gamma, laplace", "gamma, agq", "gamma, qmc"})
    void effectsThatReproduceTheResponseAreNoFit(String family, String method) {
        Table data = data(row -> Math.exp(X[row] + EFFECTS[row / 9]));
        Fit fit = Dusky.formula((family.equals("gamma") ? "y" : "log(y)") + " ~ x + (1|g)")
                .family(family)
                .method(method)
                .fit(data);
        assertThat(Fixtures.warningCodes(fit)).isSubsetOf("not-converged", "no-standard-errors");
        assertThat(fit.warnings()).anySatisfy(warning -> {
            assertThat(warning.code()).isEqualTo("not-converged");
            assertThat(warning.message()).contains("reproduce the response");
        });
    }

    @ParameterizedTest
    @CsvSource({"binomial, laplace", "binomial, agq", "binomial, pql-ml", "gaussian, reml"})
    void aResponseThatOnlyRepeatsWithinGroupsIsFlagged(String family, String method) {
        Analysis analysis = Dusky.formula("y ~ x + (1|g)").family(family).method(method);
        assertThat(Fixtures.warningCodes(analysis.fit(data(row -> EFFECTS[row / 9] > 0 ? 1 : 0))))
                .contains("constant-within-groups");
        assertThat(analysis.design(data(row -> EFFECTS[row / 9] > 0 ^ row == 7 ? 1 : 0))
                        .warnings())
                .isEmpty();
    }

    /** Along a covariate, the share of a term without variance can crowd into the most extreme row. */
    @Test
    void hierarchicalSharesConvergeWhereATermHasNoVariance() {
        Analysis analysis =
                Dusky.formula("y ~ x + (1|g) + (1|idle)").family("binomial").method("hierarchical");
        for (int seed = 10; seed < 30; seed++) {
            double[] noise = normals(seed, ROWS);
            Table data = data(row -> 0.6 + X[row] / 2 + 0.7 * EFFECTS[row / 9] + 1.7 * noise[row] > 0 ? 1 : 0);
            assertThat(Fixtures.warningCodes(analysis.fit(Fixtures.with(data, column("idle", row -> row % 9)))))
                    .as("seed " + seed)
                    .doesNotContain("not-converged");
        }
    }
}
