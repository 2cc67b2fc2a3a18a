package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.fit.Warning;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Estimates;
import dev.dusky.inference.MarginalMeans;
import dev.dusky.inference.Scale;
import dev.dusky.inference.Tests;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A predictor far from zero, as a date written 20240101 is, gives what the same predictor gives near zero. */
class FarOriginTest {
    private static final Table TRIAL = Fixtures.trial();

    private static Fit fit(String response, String family, double origin) {
        double[] days = Arrays.stream(TRIAL.column("x").numbers())
                .map(x -> origin + Math.rint(3 * x))
                .toArray();
        return Dusky.formula(response + " ~ arm * day + (1|subject)")
                .family(family)
                .fit(Fixtures.with(TRIAL, Column.numeric("day", days)));
    }

    private static void expectSame(Table far, Table near, String... columns) {
        for (String column : columns) {
            double[] expected = near.column(column).numbers();
            for (int row = 0; row < expected.length; row++) {
                assertThat(far.column(column).numbers()[row])
                        .as(column)
                        .isCloseTo(expected[row], withinPercentage(0.01));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"normal, gaussian", "count, poisson", "grade, ordinal"})
    void termsHaveTheSameTests(String response, String family) {
        expectSame(
                Tests.terms(fit(response, family, 20_240_115)),
                Tests.terms(fit(response, family, 0)),
                "df",
                "statistic");
    }

    @Test
    void meansHaveTheSameErrorsAndDegreesOfFreedom() {
        DoubleFunction<Table> means = origin -> MarginalMeans.of(
                        fit("normal", "gaussian", origin), List.of("arm"), Averaging.POPULATION, Scale.RESPONSE)
                .table(0.95);
        expectSame(means.apply(20_240_115), means.apply(0), "estimate", "standardError", "lower", "upper");
    }

    /** A Cox model's baseline is such an origin. */
    @Test
    void relativeRisksSaySoAndHaveNoDifferences() {
        Estimates risks = MarginalMeans.of(
                fit("Surv(time, status)", "cox", 0), List.of("arm"), Averaging.POPULATION, Scale.RESPONSE);
        assertThat(risks.notes()).extracting(Warning::code).contains("relative-to-baseline");
        assertThatThrownBy(risks::pairs).isInstanceOf(InputException.class).hasMessageContaining("baseline");
    }
}
