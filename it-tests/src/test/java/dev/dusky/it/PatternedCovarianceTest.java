package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Attempt;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.inference.Interval;
import dev.dusky.inference.Intervals;
import dev.dusky.io.SavedFits;
import dev.dusky.report.ComparisonReport;
import dev.dusky.report.FitReport;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.MultivariateNormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is printed of a structure, against the dense normal likelihood that those numbers define. */
class PatternedCovarianceTest {
    private static final int OCCASIONS = 4;
    private static final int ROWS = 2 * OCCASIONS;
    private static final int GROUPS = 40;
    private static final Table DATA = data(1);

    @TempDir
    private Path folder;

    /** Each occasion twice. Neighbours' correlations have either sign, and every third set has a variance near zero. */
    static Table data(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] links = random.doubles(OCCASIONS, -0.8, 0.8).toArray();
        double[] deviations = random.doubles(OCCASIONS, 0.7, 1.5).toArray();
        deviations[seed % OCCASIONS] *= seed % 3 == 0 ? 0.01 : 1;
        double[] y = new double[GROUPS * ROWS];
        double effect = 0;
        for (int row = 0; row < y.length; row += 2) {
            int occasion = row % ROWS / 2;
            double link = occasion == 0 ? 0 : links[occasion];
            effect = link * effect + Math.sqrt(1 - link * link) * random.nextGaussian();
            y[row] = deviations[occasion] * effect + random.nextGaussian() / 2;
            y[row + 1] = deviations[occasion] * effect + random.nextGaussian() / 2;
        }
        return Table.of(
                Column.numeric("y", y),
                Column.numeric(
                        "t",
                        IntStream.range(0, y.length)
                                .mapToDouble(row -> Math.floorDiv(row % ROWS, 2))
                                .toArray()),
                Column.numeric(
                        "g",
                        IntStream.range(0, y.length)
                                .mapToDouble(row -> Math.floorDiv(row, ROWS))
                                .toArray()));
    }

    private static Fit fit(String term) {
        return Dusky.formula("y ~ " + term).method("laplace").fit(DATA);
    }

    private static Fit overOccasions(String structure) {
        return fit(structure + "(0 + factor(t)|g)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"homdiag", "hetar1", "toep", "homtoep", "ante", "rr"})
    void theReportedNumbersMaximiseTheLikelihoodThatTheyDefine(String structure) {
        Fit fit = overOccasions(structure);
        RandomEffects term = fit.randomEffects().get(0);
        int variances = structure.equals("rr") ? 0 : structure.startsWith("hom") ? 1 : OCCASIONS;
        double[] numbers = Stream.of(
                        DoubleStream.of(
                                Fixtures.estimates(fit)[0], fit.dispersion().orElseThrow()),
                        IntStream.range(0, variances).mapToDouble(c -> term.covariance()[c][c]),
                        term.parameters().stream().mapToDouble(Estimate::estimate))
                .flatMapToDouble(part -> part)
                .toArray();
        assertThat(fit.parameterCount()).isEqualTo(numbers.length);
        assertThat(Fixtures.warningCodes(fit)).doesNotContain("singular");
        assertThat(term.covarianceStandardErrors()).isPresent();
        double highest = dense(structure, variances, numbers);
        assertThat(fit.logLikelihood().orElseThrow()).isCloseTo(highest, within(1e-8));
        for (int j = 0; j < 2 * numbers.length; j++) {
            double[] moved = numbers.clone();
            moved[j / 2] += j % 2 == 0 ? 1e-3 : -1e-3;
            assertThat(dense(structure, variances, moved)).isLessThan(highest);
        }
    }

    /** The numbers are the mean, the residual variance, the variances and the structure's own. */
    private static double dense(String structure, int variances, double[] numbers) {
        double[] own = Arrays.copyOfRange(numbers, 2 + variances, numbers.length);
        double[][] covariance = new double[ROWS][ROWS];
        for (int entry = 0; entry < ROWS * ROWS; entry++) {
            int i = Math.max(entry / ROWS, entry % ROWS) / 2;
            int j = Math.min(entry / ROWS, entry % ROWS) / 2;
            double pattern = switch (structure) {
                case "homdiag" -> i == j ? 1 : 0;
                case "hetar1" -> Math.pow(own[0], i - j);
                case "ante" -> Arrays.stream(own, j, i).reduce(1, (left, right) -> left * right);
                case "rr" -> own[i] * own[j] + (j == 0 ? 0 : own[OCCASIONS - 1 + i] * own[OCCASIONS - 1 + j]);
                default -> i == j ? 1 : own[i - j - 1];
            };
            double size = variances == 0 ? 1 : Math.sqrt(numbers[2 + i % variances] * numbers[2 + j % variances]);
            covariance[entry / ROWS][entry % ROWS] = size * pattern + (entry / ROWS == entry % ROWS ? numbers[1] : 0);
        }
        MultivariateNormalDistribution normal = new MultivariateNormalDistribution(
                DoubleStream.generate(() -> numbers[0]).limit(ROWS).toArray(), covariance);
        double[] y = DATA.column("y").numbers();
        return IntStream.range(0, GROUPS)
                .mapToDouble(group -> Math.log(normal.density(Arrays.copyOfRange(y, group * ROWS, (group + 1) * ROWS))))
                .sum();
    }

    @ParameterizedTest
    @CsvSource({
        "ar1, 1, 1",
        "homcs, 1, 1",
        "homdiag, 1, 0",
        "homtoep, 1, 3",
        "diag, 4, 0",
        "cs, 4, 1",
        "hetar1, 4, 1",
        "toep, 4, 3",
        "ante, 4, 3",
        "rr, 4, 0"
    })
    void aStructureIsShownByItsOwnParametersEvenAfterSaving(String structure, int variances, int correlations) {
        Fit fitted = overOccasions(structure);
        Path file = folder.resolve("fit.json");
        SavedFits.save(fitted, file);
        for (Fit fit : List.of(fitted, SavedFits.load(file))) {
            List<String> names =
                    Intervals.wald(fit, 0.95).stream().map(Interval::name).toList();
            assertThat(names).filteredOn(name -> name.startsWith("g sd")).hasSize(variances);
            assertThat(names)
                    .filteredOn(name -> name.startsWith("g correlation"))
                    .hasSize(correlations);
            ComparisonReport comparison = ComparisonReport.of(List.of(new Attempt.Fitted(fit, Duration.ZERO)));
            for (String text : List.of(FitReport.of(fit).toString(), comparison.toString())) {
                assertThat(text.contains("(all)")).isEqualTo(variances == 1);
                assertThat(text.contains("factor(t)3")).isEqualTo(variances > 1);
                assertThat(text).doesNotContain("Corr.", "cov(");
            }
        }
        String page = FitReport.of(fitted).html();
        assertThat(page.contains("g variance factor(t)3")).isEqualTo(variances > 1);
        assertThat(page).doesNotContain("g covariance");
    }

    @ParameterizedTest
    @ValueSource(strings = {"hetar1", "toep", "homtoep", "ante"})
    void occasionsWithoutDataAtTheEndsChangeNothing(String structure) {
        Fit plain = overOccasions(structure);
        Fit padded = fit(structure + "(0 + factor(t, levels = -1:5)|g)");
        assertThat(padded.logLikelihood().orElseThrow())
                .isCloseTo(plain.logLikelihood().orElseThrow(), within(1e-6));
        assertThat(padded.parameterCount()).isEqualTo(plain.parameterCount());
        assertThat(Fixtures.warningCodes(padded)).isSubsetOf("empty-occasions", "several-maxima");
        assertThat(Fixtures.limits(Intervals.wald(padded, 0.95)))
                .containsExactly(Fixtures.limits(Intervals.wald(plain, 0.95)), within(1e-3));
    }

    @Test
    void theFullRankIsAnyCovariance() {
        assertThat(fit("rr(0 + factor(t)|g, d = 4)").logLikelihood().orElseThrow())
                .isCloseTo(overOccasions("us").logLikelihood().orElseThrow(), within(1e-6));
    }

    /** With equal means at the occasions of each group, the effects have one dimension. */
    @Test
    void aRankBelowTheOneAskedForIsSingular() {
        double[] y = IntStream.range(0, GROUPS * ROWS)
                .mapToDouble(row -> Math.sin(Math.floorDiv(row, ROWS)) + (row % 2 == 0 ? 0.3 : -0.3))
                .toArray();
        Fit fit = Dusky.formula("y ~ rr(0 + factor(t)|g)").fit(Fixtures.with(DATA, Column.numeric("y", y)));
        assertThat(fit.warnings()).singleElement().asString().contains("singular", "rank below 2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gibbs", "pql-ml", "pql-reml", "blup"})
    void aMethodThatNeedsTheFullRankSaysSo(String method) {
        assertThatThrownBy(() ->
                        Dusky.formula("y ~ rr(0 + factor(t)|g)").method(method).fit(DATA))
                .hasMessageContaining("reduced rank");
    }

    @Test
    void oneVarianceWithAnEffectForEachRowIsNotIdentified() {
        assertThat(Fixtures.warningCodes(
                        Dusky.formula("y ~ x + homdiag(0 + factor(t)|s)").fit(ResidualStructureTest.ROWS)))
                .contains("not-identifiable");
        assertThat(Fixtures.warningCodes(
                        Dusky.formula("y ~ x + homdiag(0 + factor(t)|item)").fit(ResidualStructureTest.ROWS)))
                .doesNotContain("not-identifiable");
    }
}
