package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.inference.Tests;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Type II tests where columns are dropped or margins are absent. Expected values are printed by oracle/means.R. */
class TermTestsTest {
    private static final Table DATA = NestedFactorsTest.DATA;

    private static Table tests(String terms, Table data) {
        return Tests.terms(Dusky.formula("y ~ " + terms + " + (1|g)").fit(data));
    }

    private static double value(Table tests, String term, String column) {
        return tests.where("term", term).column(column).numbers()[0];
    }

    /** The same data with each factor's levels in another order. */
    private static Table relabelled(long seed) {
        Table data = DATA;
        Random random = new Random(seed);
        for (String name : List.of("sp", "p", "pop", "fam", "trt")) {
            List<String> levels = new ArrayList<>(DATA.column(name).levels());
            Collections.shuffle(levels, random);
            data = Fixtures.with(
                    data,
                    Column.factor(
                            name,
                            levels,
                            IntStream.range(0, DATA.rowCount())
                                    .mapToObj(DATA.column(name)::cell)
                                    .toArray(String[]::new)));
        }
        return data;
    }

    @ParameterizedTest
    @CsvSource({
        "sp + pop,       pop,    4, 5.663203",
        "pop + sp,       pop,    4, 5.663203",
        "sp/pop,         sp:pop, 4, 5.663203",
        "sp * p,         sp,     2, 8.4347137",
        "p * sp,         sp,     2, 8.4347137",
        "sp * p,         sp:p,   2, 9.3610477",
        "0 + sp + trt,   sp,     2, 5.6647769",
        "0 + trt + sp,   sp,     2, 5.6647769",
        "x:sp + x:trt,   x:sp,   2, 1.4887319",
        "x:trt + x:sp,   x:sp,   2, 1.4887319",
        "sp:trt + sp:p,  sp:trt, 3, 1.450749"
    })
    void aTestDependsOnNeitherLabelsNorOrder(String terms, String term, double freedom, double statistic) {
        double denominator = value(tests(terms, DATA), term, "denominatorDf");
        for (long seed = 0; seed < 4; seed++) {
            Table tests = tests(terms, relabelled(seed));
            assertThat(value(tests, term, "df")).isEqualTo(freedom);
            assertThat(value(tests, term, "statistic")).isCloseTo(statistic, within(1e-4));
            assertThat(value(tests, term, "denominatorDf")).isCloseTo(denominator, within(1e-3));
        }
    }

    @Test
    void pooledDegreesOfFreedomAreCloseToLmerTests() {
        assertThat(value(tests("pop + trt", DATA), "pop", "denominatorDf")).isCloseTo(97.138762, within(0.05));
    }

    @ParameterizedTest
    @CsvSource({"sp + pop", "pop + sp", "0 + sp + pop", "fam + sp + pop"})
    void aTermThatTheOthersSpanHasNoDegreesOfFreedom(String terms) {
        Table row = tests(terms, relabelled(1)).where("term", "sp");
        assertThat(row.column("df").numbers()).containsExactly(0);
        assertThat(row.column("p").numbers()[0]).isNaN();
        assertThat(row.column("note").cell(0)).contains("no degrees of freedom");
    }

    @Test
    void unitsDoNotDecideARank() {
        Table data = Fixtures.with(
                DATA,
                Column.numeric(
                        "size",
                        Arrays.stream(DATA.column("sp").codes())
                                .mapToDouble(code -> 1e9 * code * code)
                                .toArray()));
        for (String terms : List.of("size + sp + x", "sp + size + x")) {
            Table tests = tests(terms, data);
            assertThat(value(tests, "size", "df")).isZero();
            assertThat(value(tests, "sp", "df")).isOne();
        }
    }

    @ParameterizedTest
    @CsvSource({"sp + pop + x", "x + pop + sp"})
    void strataTakeTheirShareOfATerm(String terms) {
        for (long seed = 0; seed < 3; seed++) {
            Table tests = Tests.terms(Dusky.formula("Surv(time, time > 0) ~ " + terms + " + strata(sp)")
                    .family("cox")
                    .fit(relabelled(seed)));
            assertThat(value(tests, "sp", "df")).isZero();
            assertThat(value(tests, "pop", "df")).isEqualTo(4);
            assertThat(value(tests, "pop", "statistic")).isCloseTo(6.4747343, within(1e-4));
        }
    }

    @Test
    void thresholdsStandForTheConstant() {
        for (long seed = 0; seed < 3; seed++) {
            Table tests =
                    Tests.terms(Dusky.formula("k ~ sp + pop").family("ordinal").fit(relabelled(seed)));
            assertThat(tests.column("df").numbers()).containsExactly(0, 4);
        }
    }
}
