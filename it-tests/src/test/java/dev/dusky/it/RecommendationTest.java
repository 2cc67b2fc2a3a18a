package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Table;
import dev.dusky.fit.Attempt;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Tests;
import dev.dusky.io.Tables;
import dev.dusky.report.ComparisonReport;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The order of a comparison and the fit that it marks are those of the manual's "Which to choose". */
class RecommendationTest {
    private static final Table TRIAL = Tables.read(Fixtures.ROOT.resolve("examples/trial.csv"));

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "score ~ arm + (1|patient); gaussian; laplace,pql-reml,reml; reml",
                "attacks ~ arm + (1|patient); poisson; laplace,reml,agq,ep; agq",
                "attacks ~ arm + (1|patient); poisson; laplace,reml,ep; ep",
                "attacks ~ arm + (1|clinic); poisson; laplace,agq,reml; reml",
                "attacks ~ arm + (1|patient); poisson; pql-ml,blup;"
            })
    void theAdvisedFitIsMarked(String formula, String family, String methods, @Nullable String advised) {
        String text = ComparisonReport.of(
                        Dusky.formula(formula).family(family).compare(TRIAL, List.of(methods.split(","))))
                .toString();
        assertThat(text.lines()
                        .filter(line -> line.contains("(recommended)"))
                        .map(line -> line.strip().split(" ")[0])
                        .distinct())
                .containsExactlyElementsOf(Stream.ofNullable(advised).toList());
    }

    @Test
    void methodsRunFromExactToRough() {
        assertThat(Dusky.formula("attacks ~ arm + (1|clinic)").family("poisson").compare(TRIAL).stream()
                        .map(Attempt::method))
                .containsSubsequence("agq", "ep", "laplace", "pql-reml", "blup");
    }

    @Test
    void fitsByDifferentExactMethodsAreTestedAgainstEachOther() {
        Analysis smaller = Dusky.formula("attacks ~ (1|clinic)").family("poisson");
        Analysis larger = Dusky.formula("attacks ~ arm + (1|clinic)").family("poisson");
        Fit byQuadrature = smaller.method("agq").fit(TRIAL);
        assertThat(Tests.likelihoodRatio(byQuadrature, larger.method("qmc").fit(TRIAL))
                        .statistic())
                .isCloseTo(
                        Tests.likelihoodRatio(byQuadrature, larger.method("agq").fit(TRIAL))
                                .statistic(),
                        within(0.01));
        assertThatThrownBy(() -> Tests.likelihoodRatio(byQuadrature, larger.fit(TRIAL)))
                .hasMessageContaining("different methods");
    }
}
