package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Relationship;
import dev.dusky.fit.Fit;
import dev.dusky.inference.LikelihoodRatio;
import dev.dusky.inference.Tests;
import dev.dusky.io.SavedFits;
import dev.dusky.numerics.linear.Matrices;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whether one model is a special case of another, as the algebra of their covariances says. */
class NestingTest {
    private static final Table DATA = data();

    @TempDir
    private Path folder;

    /** Four occasions, each twice, for 30 subjects in 6 clinics. */
    private static Table data() {
        SplittableRandom random = new SplittableRandom(3);
        double[] effects =
                DoubleStream.generate(random::nextGaussian).limit(150).toArray();
        return Table.of(
                column("g", row -> Math.floorDiv(row, 8)),
                column("h", row -> Math.floorDiv(row, 40)),
                column("t", row -> row % 4),
                column("year", row -> 2000 + row % 4),
                column("x", row -> random.nextGaussian()),
                column("y", row -> effects[row / 8] + effects[30 + row / 8 * 4 + row % 4] + random.nextGaussian()),
                Column.text(
                        "f",
                        IntStream.range(0, 240).mapToObj(row -> "v" + row % 4).toArray(String[]::new)));
    }

    private static Column column(String name, IntToDoubleFunction value) {
        return Column.numeric(name, IntStream.range(0, 240).mapToDouble(value).toArray());
    }

    private static Fit fit(String terms) {
        return Dusky.formula("y ~ " + terms).method("laplace").fit(DATA);
    }

    private Fit reopened(Fit fit) {
        Path file = folder.resolve("fit.json");
        SavedFits.save(fit, file);
        return SavedFits.load(file);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "(1|g); (0 + f|g); 9; true",
                "(1|g); ar1(0 + f|g); 1; true",
                "(1|g); (1|g) + (1|h); 1; true",
                "(1|g); (year|g); 2; true",
                "(0 + x|g); (x|g); 2; true",
                "(x|g); (t + x|g); 3; true",
                "(t|g); (x + t|g); 3; true",
                "(0 + x + t|g); (x + t|g); 3; true",
                "(0 + t|g); (x + t|g); 5; true",
                "abs(x) + (1|g); abs(x) + t + (t|g); 3; true",
                "(1|g:f); homcs(0 + f|g); 1; false",
                "(1|f:g); ar1(0 + f|g); 1; false",
                "(1|g:f); diag(0 + f|g); 3; false",
                "(x||g); (x|g); 1; false",
                "(year||g); (year|g); 1; false",
                "ar1(0 + f|g); (f|g); 8; false",
                "homcs(0 + f|g); cs(0 + f|g); 3; false",
                "(1|g) + (1|g:f); cs(0 + f|g); 3; false",
                "(t|g); (0 + factor(t)|g); 7; true",
                "t + (1|g); 0 + factor(t) + (1|g); 2; false",
                "log(year) + (1|g); log(year) + x + (1|g); 1; false",
                "homdiag(0 + f|g); homtoep(0 + f|g); 3; false",
                "ar1(0 + f|g); homtoep(0 + f|g); 2; false",
                "homcs(0 + f|g); homtoep(0 + f|g); 2; false",
                "ar1(0 + f|g); hetar1(0 + f|g); 3; false",
                "diag(0 + f|g); hetar1(0 + f|g); 1; false",
                "hetar1(0 + f|g); toep(0 + f|g); 2; false",
                "hetar1(0 + f|g); ante(0 + f|g); 2; false",
                "cs(0 + f|g); toep(0 + f|g); 2; false",
                "ante(0 + f|g); (0 + f|g); 3; false",
                "(1|g); hetar1(0 + f|g); 4; true",
                "(1|g); rr(0 + f|g, 1); 3; false",
                "(t|g); rr(0 + factor(t)|g); 4; false",
                "rr(0 + f|g); x + rr(0 + f|g); 1; false",
                "rr(0 + f|g, 3); (0 + f|g); 1; true",
                "1; (1|g); 1; true"
            })
    void aSpecialCaseIsTestedWithOrWithoutItsData(String inner, String outer, int freedom, boolean boundary) {
        Fit smaller = fit(inner);
        Fit larger = fit(outer);
        double statistic = 2
                * (larger.logLikelihood().orElseThrow()
                        - smaller.logLikelihood().orElseThrow());

        for (LikelihoodRatio test : List.of(
                Tests.likelihoodRatio(smaller, larger), Tests.likelihoodRatio(reopened(larger), reopened(smaller)))) {
            assertThat(test.statistic()).isCloseTo(statistic, within(1e-6));
            assertThat(test.degreesOfFreedom()).isEqualTo(freedom);
            assertThat(test.onBoundary()).isEqualTo(boundary);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "ar1(0 + f|g); diag(0 + f|g)",
                "homcs(0 + f|g); diag(0 + f|g)",
                "ar1(0 + f|g); cs(0 + f|g)",
                "(1|g); diag(0 + f|g)",
                "homcs(0 + f|g); (1|g) + (1|g:f) + (1|h)",
                "(x|g); (1|g) + (0 + x|g) + (0 + t|g) + (1|h)",
                "(1|h); (x|g)",
                "cs(0 + f|g); ante(0 + f|g)",
                "homtoep(0 + f|g); ante(0 + f|g)",
                "homdiag(0 + f|g); rr(0 + f|g)",
                "x + (1|g); f + (1|g)",
                "abs(x) + (1|g); x + t + (1|g)",
                "sqrt(x^2) + (1|g); x + t + (1|g)",
                "x + (1|g); abs(x) + t + (1|g)",
                "I(x * (x < 2)) + (1|g); x + t + (1|g)",
                "I(t + 2 * (t == 3)) + (1|g); x + t + (1|g)",
                "x + offset(t) + (1|g); x + I(x^2) + (1|g)"
            })
    void aModelThatIsMerelySmallerIsRefused(String inner, String outer) {
        Fit smaller = fit(inner);
        Fit larger = fit(outer);

        assertThatThrownBy(() -> Tests.likelihoodRatio(smaller, larger)).hasMessageContaining("special case");
        assertThatThrownBy(() -> Tests.likelihoodRatio(reopened(smaller), reopened(larger)))
                .hasMessageContaining("special case");
    }

    /** The direction of the dimension that is lost means nothing under the smaller model (Drton 2009). */
    @ParameterizedTest
    @ValueSource(strings = {"1", "(1|h)", "(1|g)", "rr(0 + f|g, 1)"})
    void aTestOfRankIsRefused(String inner) {
        Fit larger = fit("rr(0 + f|g)" + (inner.equals("(1|h)") ? " + (1|h)" : ""));
        assertThatThrownBy(() -> Tests.likelihoodRatio(fit(inner), larger)).hasMessageContaining("not chi-squared");
    }

    @Test
    void withTheDataTwoNamesForOneColumnAreNoObstacle() {
        assertThat(Tests.likelihoodRatio(fit("t + (1|g)"), fit("f + (1|h:g)")).degreesOfFreedom())
                .isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"x", "g"})
    void savedFitsMustMeanTheSameByAColumn(String name) {
        double[] values = DATA.column(name).numbers();
        Table other = Fixtures.with(DATA, column(name, row -> values[row * 7 % 240]));
        Fit smaller = reopened(Dusky.formula("y ~ x + (1|g)").method("laplace").fit(other));
        assertThatThrownBy(() -> Tests.likelihoodRatio(smaller, reopened(fit("x + t + (1|g)"))))
                .hasMessageContaining("'" + name + "' has other values");
    }

    @Test
    void andByAGroup() {
        double[][] matrix = Matrices.identity(6);
        matrix[0][1] = 0.5;
        matrix[1][0] = 0.5;
        Relationship related = Relationship.of(List.of("0", "1", "2", "3", "4", "5"), matrix);
        Function<String, Fit> withRelatives = terms -> reopened(Dusky.formula("y ~ " + terms)
                .method("laplace")
                .relationship("h", related)
                .fit(DATA));
        Fit smaller = withRelatives.apply("(1|h)");
        assertThatThrownBy(() -> Tests.likelihoodRatio(smaller, reopened(fit("x + (1|h)"))))
                .hasMessageContaining("related alike");
        assertThat(Tests.likelihoodRatio(smaller, withRelatives.apply("x + (1|h)"))
                        .degreesOfFreedom())
                .isOne();
    }
}
