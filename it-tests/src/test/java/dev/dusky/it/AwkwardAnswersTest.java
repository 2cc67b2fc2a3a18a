package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Check;
import dev.dusky.inference.Checks;
import dev.dusky.inference.Comparisons;
import dev.dusky.inference.Means;
import dev.dusky.inference.Measure;
import dev.dusky.inference.Scale;
import dev.dusky.inference.Tests;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Means, checks and errors where rounding, a transformation or many coefficients could mislead. */
class AwkwardAnswersTest {
    private static final Table TRIAL = Fixtures.trial();

    @Test
    void slopesThatTheModelMakesEqualHaveNoTest() {
        Fit fit = Dusky.formula("normal ~ arm + x + (1|site)").fit(TRIAL);
        Table table = Means.of(fit).trend("x").compare(Comparisons.pairs()).table(0.95);
        assertThat(table.column("estimate").numbers()).containsOnly(0);
        assertThat(Arrays.stream(table.column("p").numbers())).allMatch(p -> Double.isNaN(p));
    }

    @Test
    void anAveragedInteractionIsNoted() {
        Fit fit = Dusky.formula("binary ~ arm * sex + (1|site)")
                .family("binomial")
                .fit(TRIAL);
        assertThat(Means.of(fit).by(List.of("arm")).estimates().notes())
                .singleElement()
                .satisfies(note -> assertThat(note.message()).contains("sex", "response scale"));
        assertThat(Means.of(fit).estimates().notes()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"log10(positive)", "log1p(positive)", "log(positive, 2)"})
    void meanLogarithmsAreNotDivided(String response) {
        Means means = Means.of(Dusky.formula(response + " ~ arm + (1|site)").fit(TRIAL))
                .measure(Measure.RATIO);
        assertThatThrownBy(() -> means.compare(Comparisons.pairs())).hasMessageContaining("log(y)");
    }

    @Test
    void separatedDataHaveOneCovarianceAndNoRSquared() {
        Fit fit = Dusky.formula("I(binary * (arm != 'c')) ~ arm + (1|site)")
                .family("binomial")
                .fit(TRIAL);
        assertThat(Fixtures.warningCodes(fit)).contains("separation");
        Estimate first = Means.of(fit)
                .averaging(Averaging.ZERO)
                .scale(Scale.LINK)
                .estimates()
                .list()
                .get(0);
        assertThat(fit.fixedEffects().get(0).standardError().orElseThrow())
                .isCloseTo(first.standardError().orElseThrow(), within(1e-5));
        assertThat(check(fit, Check.Kind.MARGINAL_R_SQUARED).result()).isEqualTo(Check.Result.NOT_APPLICABLE);
    }

    /**
     * At the estimates, Pearson's statistic would be about half its simulated mean. Low counts separate some levels.
     */
    @ParameterizedTest
    @ValueSource(doubles = {3, 1, 0, -1})
    void manyCoefficientsRaiseNoFalseAlarms(double intercept) {
        List<Fit> fits = IntStream.range(0, 20)
                .mapToObj(seed -> manyLevels(intercept, seed))
                .toList();
        List<Check> checks =
                fits.stream().flatMap(fit -> Checks.of(fit).list().stream()).toList();
        assertThat(checks.stream()
                        .filter(check -> check.kind() == Check.Kind.DISPERSION)
                        .mapToDouble(Check::statistic)
                        .average()
                        .orElseThrow())
                .isCloseTo(1, within(0.08));
        for (Check.Kind kind :
                List.of(Check.Kind.DISPERSION, Check.Kind.ZEROS, Check.Kind.UNIFORMITY, Check.Kind.OUTLIERS)) {
            assertThat(checks)
                    .as(kind.label())
                    .filteredOn(check -> check.kind() == kind && check.result() == Check.Result.FLAGGED)
                    .hasSizeLessThan(4);
        }
    }

    private static Fit manyLevels(double intercept, int seed) {
        RandomDataGenerator random = new RandomDataGenerator(new Well19937c(seed));
        double[] effects = IntStream.range(0, 90)
                .mapToDouble(j -> random.nextGaussian(0, 0.5))
                .toArray();
        double[] f = IntStream.range(0, 200).mapToDouble(row -> row % 70).toArray();
        double[] g = IntStream.range(0, 200)
                .mapToDouble(row -> random.nextInt(70, 89))
                .toArray();
        double[] y = IntStream.range(0, 200)
                .mapToDouble(
                        row -> random.nextPoisson(Math.exp(intercept + effects[(int) f[row]] + effects[(int) g[row]])))
                .toArray();
        return Dusky.formula("y ~ factor(f) + (1|g)")
                .family("poisson")
                .seed(seed)
                .fit(Table.of(Column.numeric("y", y), Column.numeric("f", f), Column.numeric("g", g)));
    }

    /** A balanced one-way layout gives its mean one degree of freedom less than it has groups. */
    @Test
    void vastEffectsKeepTheirDegreesOfFreedom() {
        SplittableRandom random = new SplittableRandom(3);
        double[] effects = random.doubles(30).toArray();
        double[] g = IntStream.range(0, 300).mapToDouble(row -> row % 30).toArray();
        double[] y = Arrays.stream(g)
                .map(level -> effects[(int) level] + 1e-5 * random.nextDouble())
                .toArray();
        Fit fit = Dusky.formula("y ~ 1 + (1|g)").fit(Table.of(Column.numeric("y", y), Column.numeric("g", g)));
        assertThat(Tests.coefficients(fit).column("df").numbers()[0]).isCloseTo(29, within(0.5));
    }

    @Test
    void aMixtureThatTheDataCannotSeeIsNamed() {
        assertThat(Fixtures.warningCodes(Dusky.formula("binary ~ sex + x + (1|subject)")
                        .family("binomial")
                        .effects("subject", EffectsDistribution.mixture(0.3))
                        .fit(TRIAL)))
                .contains("not-identifiable");
    }

    private static Check check(Fit fit, Check.Kind kind) {
        return Checks.of(fit).list().stream()
                .filter(check -> check.kind() == kind)
                .findFirst()
                .orElseThrow();
    }
}
