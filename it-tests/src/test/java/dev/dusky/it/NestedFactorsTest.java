package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.fit.Warning;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Estimates;
import dev.dusky.inference.MarginalMeans;
import dev.dusky.inference.Scale;
import dev.dusky.io.SavedFits;
import dev.dusky.io.Tables;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Means over nested factors and empty cells. The expected values are emmeans's, printed by oracle/means.R. */
class NestedFactorsTest {
    static final Path FILE = Fixtures.TRIAL.resolveSibling("nested.csv");
    /** Families in populations in species: pop and fam have unique labels, and p and f reuse theirs. */
    static final Table DATA = Tables.read(FILE);

    private static Fit fit(String terms) {
        return Dusky.formula("y ~ " + terms + " + (1|g)").fit(DATA);
    }

    private static Estimates means(Fit fit, String... by) {
        return MarginalMeans.of(fit, List.of(by), Averaging.POPULATION, Scale.RESPONSE);
    }

    @ParameterizedTest
    @CsvSource({
        "sp/pop,                   sp,  0.55086998,  -0.26071657, 0.47322479",
        "sp + pop,                 sp,  0.55086998,  -0.26071657, 0.47322479",
        "pop + sp,                 sp,  0.55086998,  -0.26071657, 0.47322479",
        "sp/p,                     sp,  0.55086998,  -0.26071657, 0.47322479",
        "sp/p/f + trt + x,         sp,  0.60964722,  -0.29951962, 0.47849462",
        "sp + pop + fam + trt + x, sp,  0.60964722,  -0.29951962, 0.47849462",
        "sp/p * trt,               sp,  0.49267861,  -0.25457095, 0.49183220",
        "sp/p/f + trt + x,         trt, -0.18799786, 0.18652820,  0.45828241"
    })
    void meansAverageWithinEachNestFirst(
            String terms, String by, double first, double second, double error, @TempDir Path folder) {
        SavedFits.save(fit(terms), folder.resolve("fit.json"));
        Estimates means = means(SavedFits.load(folder.resolve("fit.json")), by);
        assertThat(means.list().get(0).estimate()).isCloseTo(first, within(1e-5));
        assertThat(means.list().get(1).estimate()).isCloseTo(second, within(1e-5));
        assertThat(means.list().get(0).standardError().orElseThrow()).isCloseTo(error, within(1e-5));
        assertThat(means.notes()).extracting(Warning::code).containsExactly("nested-factors");
    }

    @Test
    void aNestedFactorIsNamedWithItsNestOnlyIfItsLabelsAreReused() {
        List<Estimate> reused = means(fit("sp/p"), "p").list();
        assertThat(reused)
                .extracting(Estimate::name)
                .containsExactly("a:p1", "a:p2", "b:p1", "b:p2", "b:p3", "c:p2", "c:p3");
        assertThat(reused.get(6).estimate()).isCloseTo(-1.02600392, within(1e-5));
        assertThat(means(fit("sp + pop"), "pop").list())
                .extracting(Estimate::name)
                .containsExactly("ap1", "ap2", "bp1", "bp2", "bp3", "cp2", "cp3");
    }

    @Test
    void anEmptyCellOfCrossedFactorsIsNotEstimableAndSaysSo() {
        Estimates means = means(fit("sp * p"), "sp");
        assertThat(means.notes()).extracting(Warning::code).containsExactly("inestimable");
        Table table = means.table(0.95);
        assertThat(table.column("estimate").numbers()[0]).isNaN();
        assertThat(table.column("estimate").numbers()[1]).isCloseTo(-0.26071657, within(1e-5));
        assertThat(table.columnNames()).endsWith("note");
        assertThat(table.column("note").cell(0)).isEqualTo("not estimable");
        assertThat(table.column("note").cell(1)).isNull();
        assertThat(means.covariance()[0][1]).isNaN();

        Estimates cells = means(fit("sp * p"), "sp", "p");
        assertThat(cells.difference("a:p1", "b:p1").estimate()).isCloseTo(1.57159301, within(1e-5));
        assertThat(cells.difference("a:p1", "c:p1").estimate()).isNaN();
        assertThat(cells.pairs().notes()).extracting(Warning::code).containsExactly("inestimable");
    }

    /** A covariate that is constant in each species adds nothing to the model, so it changes no treatment effect. */
    @Test
    void aDifferenceOfInestimableMeansMayBeEstimable() {
        Column size = Column.numeric(
                "size",
                Arrays.stream(DATA.column("sp").codes())
                        .mapToDouble(code -> code * code)
                        .toArray());
        Estimates means = means(Dusky.formula("y ~ sp + trt + size + (1|g)").fit(Fixtures.with(DATA, size)), "trt");
        assertThat(means.list()).allMatch(mean -> Double.isNaN(mean.estimate()));
        assertThat(means.difference("v", "u").estimate())
                .isCloseTo(fit("sp + trt").fixedEffect("trtv").estimate(), within(1e-6));
    }
}
