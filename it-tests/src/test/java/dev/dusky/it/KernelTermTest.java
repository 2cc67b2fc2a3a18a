package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Interval;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.Tests;
import dev.dusky.io.Tables;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Kernels as random terms. Expected values are printed by oracle/kernels.R. */
class KernelTermTest {
    private static final Table FIELD = Tables.read(Fixtures.TRIAL.resolveSibling("field.csv"));
    private static final String PLACES = "(0 + numFactor(east, north)|g)";

    private static Fit fit(String formula) {
        return Dusky.formula(formula).method("laplace").fit(FIELD);
    }

    private static double logLikelihood(Fit fit) {
        return fit.logLikelihood().orElseThrow();
    }

    private static Estimate own(Fit fit, int index) {
        return fit.randomEffects().get(0).parameters().get(index);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            y, exp, gaussian, laplace, -121.821282, 4.009694, 4.969633
            y, exp, gaussian, reml, -122.184921, 4.524950, 5.703692
            y, gau, gaussian, laplace, -120.768719, 4.228021, 3.363409
            y, gau, gaussian, reml, -121.366494, 4.426330, 3.424908
            count, exp, poisson, laplace, -184.869393, 0.765834, 5.501575
            y, mat, gaussian, laplace, -120.716758, 4.165095, 1.601246
            z, ou, gaussian, laplace, -141.520561, 5.334047, 0.101826
            z, ou, gaussian, reml, -141.533484, 6.092136, 0.083564
            events, ou, poisson, laplace, -187.507154, 0.889193, 0.110244
            """)
    void agreesWithR(
            String response, String kernel, String family, String method, double value, double variance, double first) {
        Fit fit = Dusky.formula(response + " ~ x + " + kernel + (kernel.equals("ou") ? "(0 + step|g)" : PLACES)
                        + " + (1|rater)")
                .family(family)
                .method(method)
                .fit(FIELD);
        assertThat(logLikelihood(fit)).isCloseTo(value, within(1e-5));
        assertThat(Fixtures.variances(fit)[0] / variance).isCloseTo(1, within(1e-3));
        assertThat(own(fit, 0).estimate() / first).isCloseTo(1, within(1e-3));
    }

    @Test
    void standardErrorsAgreeWithR() {
        Fit fit = Dusky.formula("count ~ x + exp" + PLACES + " + (1|rater)")
                .family("poisson")
                .fit(FIELD);
        assertThat(Fixtures.standardErrors(fit)[1]).isCloseTo(0.075704, within(1e-5));
        assertThat(own(fit, 0).standardError().orElseThrow()).isCloseTo(2.884853, within(3e-3));
    }

    /** Occasions without data after the last change nothing but the route. */
    @ParameterizedTest
    @CsvSource({"z, gaussian", "events, poisson"})
    void bothRoutesOfAnAutoregressionAgree(String response, String family) {
        IntFunction<Fit> over =
                last -> Dusky.formula(response + " ~ x + ar1(0 + factor(step, levels = 1:" + last + ")|g) + (1|rater)")
                        .family(family)
                        .fit(FIELD);
        Fit narrow = over.apply(50);
        Fit wide = over.apply(1500);
        assertThat(narrow.randomEffects().get(0).terms()).hasSize(50);
        assertThat(wide.randomEffects().get(0).levels()).hasSize(FIELD.rowCount());
        assertThat(logLikelihood(wide)).isCloseTo(logLikelihood(narrow), within(1e-7));
        assertThat(Fixtures.standardErrors(wide)).containsExactly(Fixtures.standardErrors(narrow), within(1e-4));
        assertThat(own(wide, 0).estimate()).isCloseTo(own(narrow, 0).estimate(), within(1e-4));
        assertThat(own(wide, 0).standardError().orElseThrow())
                .isCloseTo(own(narrow, 0).standardError().orElseThrow(), within(1e-4));
    }

    /** With no residual, the estimate of rho is near the regression of each value on the last. */
    @Test
    void oneLongSeriesNeedsNoSquareMatrix() {
        int length = 20_000;
        SplittableRandom random = new SplittableRandom(1);
        double[] series = DoubleStream.iterate(0, last -> -0.7 * last + random.nextGaussian())
                .limit(length)
                .toArray();
        double[] earlier = Arrays.copyOf(series, length - 1);
        Fit fit = Dusky.formula("y ~ 0 + ar1(0 + factor(t)|g)")
                .fit(Table.of(
                        Column.numeric("y", series),
                        Column.numeric(
                                "t", IntStream.range(0, length).asDoubleStream().toArray()),
                        Column.numeric("g", new double[length])));
        assertThat(fit.converged()).isTrue();
        assertThat(own(fit, 0).estimate())
                .isCloseTo(
                        MathArrays.linearCombination(earlier, Arrays.copyOfRange(series, 1, length))
                                / MathArrays.linearCombination(earlier, earlier),
                        within(2 * Math.sqrt(0.51 / length)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"ou(0 + step|rater)", "gau(0 + step|rater)"})
    void aRangeThatRunsToInfinityGivesARandomIntercept(String term) {
        // Neighbours within a rater differ more than strangers do.
        Table data = Table.of(
                Column.numeric(
                        "rater",
                        IntStream.range(0, 60)
                                .mapToDouble(row -> Math.floorDiv(row, 6))
                                .toArray()),
                Column.numeric(
                        "step",
                        IntStream.range(0, 60).mapToDouble(row -> row % 6).toArray()),
                Column.numeric(
                        "y",
                        IntStream.range(0, 60)
                                .mapToDouble(row -> 3 * Math.sin(Math.floorDiv(row, 6)) + Math.cos(2.8 * row))
                                .toArray()));
        Fit fit = Dusky.formula("y ~ " + term).fit(data);
        assertThat(Fixtures.warningCodes(fit)).containsExactly("kernel-limit");
        assertThat(own(fit, 0).standardError()).isEmpty();
        assertThat(logLikelihood(fit))
                .isCloseTo(logLikelihood(Dusky.formula("y ~ (1|rater)").fit(data)), within(1e-3));
    }

    @Test
    void nestedKernelsAreTested() {
        Fit exponential = fit("y ~ x + exp" + PLACES);
        assertThat(Tests.likelihoodRatio(exponential, fit("y ~ x + mat" + PLACES))
                        .onBoundary())
                .isFalse();
        assertThat(Tests.likelihoodRatio(fit("y ~ x"), exponential).onBoundary())
                .isTrue();
        assertThatThrownBy(() -> Tests.likelihoodRatio(exponential, fit("y ~ x + gau" + PLACES + " + (1|rater)")))
                .hasMessageContaining("neither is a special case");
    }

    /** Both are about as wide as glmmTMB's standard error implies. */
    @Test
    void theRangeHasIntervals() {
        Fit fit = fit("y ~ x + gau" + PLACES + " + (1|rater)");
        for (List<Interval> intervals : List.of(Intervals.wald(fit, 0.9), Intervals.profile(fit, 0.9))) {
            assertThat(intervals)
                    .filteredOn(interval -> interval.name().equals("g range"))
                    .singleElement()
                    .satisfies(range -> {
                        assertThat(range.estimate()).isStrictlyBetween(range.lower(), range.upper());
                        assertThat(Math.log(range.upper() / range.lower()))
                                .isCloseTo(2 * 1.645 * 0.6196222 / 3.363409, within(0.15));
                    });
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            exp(numFactor(east, north)|g); no intercept
            exp(0 + east + north|g); one numFactor(x, y)
            ou(0 + numFactor(east, north)|g); one coordinate
            gau(0 + I(x > 0)|g); in row 1, which is no time or place
            ou(0 + g|g); two different times or places
            (1|I(x * 0)); has only one level
            """)
    void aTermThatMakesNoSenseIsRefused(String term, String message) {
        assertThatThrownBy(() -> fit("y ~ " + term))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"agq", "qmc", "gibbs", "pql-ml"})
    void otherMethodsRefuseIt(String method) {
        assertThatThrownBy(() -> Dusky.formula("count ~ ou(0 + step|g)")
                        .family("poisson")
                        .method(method)
                        .fit(FIELD))
                .hasMessageContaining("correlated by their distance");
    }

    @Test
    void aDenseKernelHasALimit() {
        double[] places = IntStream.rangeClosed(0, 5000).asDoubleStream().toArray();
        Table data = Table.of(Column.numeric("t", places), Column.numeric("y", places));
        assertThatThrownBy(() -> Dusky.formula("y ~ gau(0 + t|I(t * 0))").design(data))
                .hasMessageContaining("5001 places, and the limit is 5000");
    }
}
