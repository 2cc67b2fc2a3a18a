package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Predictions;
import dev.dusky.inference.Scale;
import dev.dusky.io.SavedFits;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The curvature through a baseline hazard's knots against the dense one, which other tests hold to R. */
class ManyFrailtiesTest {
    private static Analysis cox(String formula) {
        return Dusky.formula(formula).family("cox").weights("w");
    }

    private static double[] numbers(Fit fit) {
        Table predicted = Predictions.of(
                        fit, IntervalCoxTest.entering().select(0, 9, 99), Averaging.CONDITIONAL, Scale.LINK)
                .table();
        return Stream.of(
                        Fixtures.estimates(fit),
                        Fixtures.standardErrors(fit),
                        Fixtures.variances(fit),
                        fit.logLikelihood().stream().toArray(),
                        fit.randomEffects().get(0).conditionalStandardDeviations()[0],
                        predicted.column("standardError").numbers())
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            laplace; efron; Surv(start, time, status) ~ x + strata(sex) + (x|site) + (1|rater)
            laplace; breslow; Surv(time, status) ~ x + (1|site/subject)
            laplace; efron; Surv(start, time, status) ~ x + offset(start / 2) + (1|site)
            pql-reml; efron; Surv(start, time, status) ~ x + (1|site) + (1|rater)
            pql-ml; efron; Surv(time, status) ~ x + strata(rater) + (1|site)
            """)
    void enoughKnotsAreExact(String method, String ties, String formula, @TempDir Path folder) {
        Analysis dense = cox(formula).method(method).option("ties", ties);
        Fit knotted = dense.option("knots", "1000").fit(IntervalCoxTest.entering());
        SavedFits.save(knotted, folder.resolve("fit.json"));
        assertThat(numbers(SavedFits.load(folder.resolve("fit.json"))))
                .containsExactly(numbers(dense.fit(IntervalCoxTest.entering())), within(1e-5));
        assertThat(knotted.parameters()).doesNotContainKey("curvatureError");
    }

    @ParameterizedTest
    @CsvSource({"2, true", "30, false"})
    void fewKnotsStateWhatTheyCost(String knots, boolean warns) {
        Analysis dense = cox("Surv(start, time, status) ~ x + strata(sex) + (1|subject)");
        Fit knotted = dense.option("knots", knots).fit(IntervalCoxTest.entering());
        double loss = dense.fit(IntervalCoxTest.entering()).logLikelihood().orElseThrow()
                - knotted.logLikelihood().orElseThrow();
        assertThat(knotted.converged()).isTrue();
        assertThat(knotted.parameters().get("curvatureError")).isCloseTo(loss, withinPercentage(30));
        assertThat(Fixtures.warningCodes(knotted).contains("coarse-curvature")).isEqualTo(warns);
    }

    /** The subjects fall into strata that share nothing, so the log-likelihood is that of one stratum many times. */
    @Test
    void tenThousandFrailtiesFit() {
        Table one = IntervalCoxTest.entering();
        int copies = 125;
        int[] rows = IntStream.range(0, copies * one.rowCount()).toArray();
        Table many = Fixtures.with(
                one.select(Arrays.stream(rows).map(row -> row % one.rowCount()).toArray()),
                Column.numeric(
                        "copy",
                        Arrays.stream(rows)
                                .map(row -> row / one.rowCount())
                                .asDoubleStream()
                                .toArray()));
        Fit large = cox("Surv(start, time, status) ~ x + strata(copy) + (1|copy:subject)")
                .fit(many);
        Fit small = cox("Surv(start, time, status) ~ x + (1|subject)").fit(one);
        assertThat(large.randomEffects().get(0).levels()).hasSize(10_000);
        assertThat(large.logLikelihood().orElseThrow())
                .isCloseTo(copies * small.logLikelihood().orElseThrow(), within(1e-5));
        assertThat(Fixtures.variances(large)).containsExactly(Fixtures.variances(small), within(1e-5));
    }
}
