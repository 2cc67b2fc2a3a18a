package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.io.Tables;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ModifiedCholeskyTest {
    private static Analysis animals(String arguments) {
        return Dusky.formula("mate ~ female_pop * male_pop + mcd(female + male | block, " + arguments + ")")
                .family("binomial")
                .members("block", Tables.read(Fixtures.ROOT.resolve("examples/salamander-animals.csv")));
    }

    @Test
    void withNoRegressionItIsTheCrossedModel() {
        assertThat(animals("ar = ~ 0, iv = ~ sex")
                        .fit(Fixtures.salamander())
                        .logLikelihood()
                        .orElseThrow())
                .isCloseTo(-209.27659, within(1e-5));
    }

    @Test
    void groupsMayBeMadeUpDifferently() {
        Table data = Fixtures.salamander().select(IntStream.range(6, 360).toArray());
        Table members = Tables.read(Fixtures.ROOT.resolve("examples/salamander-animals.csv"))
                .select(IntStream.range(1, 120).toArray());
        Fit fit = Dusky.formula("mate ~ cross + mcd(female + male | block, ar = ~ 0, iv = ~ sex)")
                .family("binomial")
                .members("block", members)
                .fit(data);
        assertThat(fit.logLikelihood().orElseThrow())
                .isCloseTo(
                        Dusky.formula(Fixtures.BY_CROSS)
                                .family("binomial")
                                .fit(data)
                                .logLikelihood()
                                .orElseThrow(),
                        within(1e-6));
    }

    /** An independent maximisation of the paper's model reached about these values. */
    @Test
    void reachesTheMaximumOfThePapersModel() {
        Fit fit = animals("ar = ~ sex * population, iv = ~ sex + population")
                .method("qmc")
                .fit(Fixtures.salamander());
        assertThat(fit.logLikelihood().orElseThrow()).isCloseTo(-203.6, within(0.1));
        assertThat(fit.randomEffects().get(0).parameters().stream()
                        .mapToDouble(Estimate::estimate)
                        .toArray())
                .startsWith(new double[] {-0.7, 1.4, 0.6, -0.2}, within(0.07));
    }

    @Test
    void saturatedFormulasGiveTheUnstructuredFit() {
        Table data = Fixtures.trial()
                .select(IntStream.range(0, 320).filter(row -> row % 4 < 3).toArray());
        Function<String, Fit> fit = term -> Dusky.formula("cbind(hits, trials - hits) ~ x + " + term)
                .family("binomial")
                .fit(data);
        Fit modelled = fit.apply("mcd(0 + factor(visit) | subject, ar = ~ lag + visit, iv = ~ poly(visit, 2))");
        double[][] covariance = fit.apply("(0 + factor(visit) | subject)")
                .randomEffects()
                .get(0)
                .covariance();
        assertThat(modelled.randomEffects().get(0).covariance()[2]).containsExactly(covariance[2], within(1e-3));
        // The regression of the second occasion on the first has lag 1 and visit 2.
        assertThat(Vectors.dot(
                        new double[] {1, 1, 2},
                        modelled.randomEffects().get(0).parameters().stream()
                                .mapToDouble(Estimate::estimate)
                                .toArray()))
                .isCloseTo(covariance[1][0] / covariance[0][0], within(1e-3));
    }

    @Test
    void aMemberInTheWrongGroupIsNamed() {
        Table moved = Fixtures.with(
                Fixtures.salamander(),
                Column.numeric(
                        "block",
                        IntStream.range(0, 360).mapToDouble(row -> 1 + row % 2).toArray()));
        assertThatThrownBy(() -> animals("ar = ~ 1").fit(moved)).hasMessageContainingAll("Row 2", "'F01'");
        assertThatThrownBy(() -> animals("lags = ~ 1").fit(Fixtures.salamander()))
                .hasMessageContaining("'lags'");
    }
}
