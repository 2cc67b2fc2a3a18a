package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Attempt;
import dev.dusky.fit.Fit;
import dev.dusky.it.Drawing.Point;
import dev.dusky.report.ComparisonReport;
import dev.dusky.report.FitReport;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a reader takes from the report's figures, against closed forms. */
class ReportFiguresTest {
    private static final int GROUPS = 20;
    private static final int SIZE = 10;
    private static final int ROWS = GROUPS * SIZE;

    /** The 97.5% quantile of t on 198 degrees of freedom. */
    private static final double T = 1.972017;

    private static double[] responses(int rows) {
        Random random = new Random(4);
        double[] effects =
                DoubleStream.generate(random::nextGaussian).limit(rows / SIZE).toArray();
        return IntStream.range(0, rows)
                .mapToDouble(row -> effects[row / SIZE] + random.nextGaussian())
                .toArray();
    }

    private static Table data(double[] responses) {
        return Table.of(
                Column.numeric("y", responses),
                Column.numeric(
                        "x",
                        IntStream.range(0, responses.length)
                                .mapToDouble(row -> row % SIZE)
                                .toArray()),
                Column.text(
                        "g",
                        IntStream.range(0, responses.length)
                                .mapToObj(row -> "site" + row / SIZE)
                                .toArray(String[]::new)));
    }

    private static String page(Analysis analysis, double[] responses) {
        return FitReport.of(analysis.fit(data(responses))).html();
    }

    private static double mean(double[] values, int from, int count) {
        return Arrays.stream(values, from, from + count).average().orElseThrow();
    }

    /** In a balanced one-way design REML gives the analysis of variance, which shrinks each mean by 1 - 1 / F. */
    @Test
    void anOutlierPlotsAtItsSizeWithItsRow() {
        double[] y = responses(ROWS);
        y[0] = mean(y, 1, SIZE - 1) + 6.2;
        double grand = mean(y, 0, ROWS);
        double within = IntStream.range(0, ROWS)
                        .mapToDouble(row -> Math.pow(y[row] - mean(y, row / SIZE * SIZE, SIZE), 2))
                        .sum()
                / (ROWS - GROUPS);
        double between = IntStream.range(0, GROUPS)
                        .mapToDouble(g -> SIZE * Math.pow(mean(y, g * SIZE, SIZE) - grand, 2))
                        .sum()
                / (GROUPS - 1);
        double expected = (y[0] - grand - (1 - within / between) * (mean(y, 0, SIZE) - grand)) / Math.sqrt(within);
        assertThat(expected).isGreaterThan(4.8);
        String page = page(Dusky.formula("y ~ (1|g)"), y);
        for (String title : List.of("Residuals against fitted values", "Residuals against the normal")) {
            assertThat(Drawing.of(page, title).points("outlier"))
                    .singleElement()
                    .satisfies(point -> assertThat(point.up()).isCloseTo(expected, within(0.01)));
            assertThat(Drawing.of(page, title).svg()).contains(">row 1<");
        }
        Drawing scatter = Drawing.of(page, "Residuals against fitted values");
        assertThat(scatter.points("zero")).hasSize(2).allMatch(point -> Math.abs(point.up()) < 0.01);
        assertThat(scatter.points("smooth")).hasSizeGreaterThan(20).allMatch(point -> Math.abs(point.up()) < 1);
        assertThat(page).contains("These checks are flagged", "<td>residual variance</td>", "AIC");
        assertThat(Drawing.of(page, "g (Intercept), in order").labels("up"))
                .hasSize(GROUPS)
                .contains("site0", "site19");
    }

    /** The mean is 4.075, at which R's qnorm(ppois(c(18, 19), 4.075)) are 5.269 and 5.556. */
    @Test
    void aCountBeyondAllSimulatedOnesPlotsAtItsOwnQuantile() {
        double[] counts = IntStream.range(0, ROWS)
                .mapToDouble(row -> row == 2 ? 19 : 2 + row % 5)
                .toArray();
        assertThat(Drawing.of(page(Dusky.formula("y ~ 1").family("poisson"), counts), "Residuals against the normal")
                        .points("outlier"))
                .singleElement()
                .satisfies(point -> assertThat(point.up()).isBetween(5.269, 5.556));
    }

    @Test
    void aBandIsThatOfLeastSquaresAndTheSmootherShowsWhatTheLineMisses() {
        double[] y = responses(ROWS);
        Arrays.setAll(y, row -> y[row] + 0.3 * Math.pow(row % SIZE, 2));
        double squares = ROWS * 8.25;
        double slope = IntStream.range(0, ROWS)
                        .mapToDouble(row -> (row % SIZE - 4.5) * y[row])
                        .sum()
                / squares;
        DoubleUnaryOperator line = x -> mean(y, 0, ROWS) + slope * (x - 4.5);
        double variance = IntStream.range(0, ROWS)
                        .mapToDouble(row -> Math.pow(y[row] - line.applyAsDouble(row % SIZE), 2))
                        .sum()
                / (ROWS - 2);
        String page = page(Dusky.formula("y ~ x"), y);
        Drawing effect = Drawing.all(page).get(0);
        assertThat(effect.points("datum")).hasSize(ROWS);
        assertThat(effect.points("band"))
                .hasSizeGreaterThan(40)
                .allSatisfy(point -> assertThat(Math.abs(point.up() - line.applyAsDouble(point.across())))
                        .isCloseTo(
                                T * Math.sqrt(variance * (1.0 / ROWS + Math.pow(point.across() - 4.5, 2) / squares)),
                                within(0.03)));
        List<Point> smooth = Drawing.of(page, "Residuals against fitted values").points("smooth");
        assertThat(smooth.get(0).up()).isGreaterThan(0.8);
        assertThat(smooth.get(smooth.size() / 2).up()).isLessThan(-0.5);
        assertThat(Drawing.of(page, "Slope in x").labels("across")).contains("0");
    }

    /** With g balanced groups, the mean's deviance is g log(1 + its squared shift over the groups' means' variance). */
    @Test
    void aProfileIsRightBetweenItsKnotsAndSaysWhoseItIs() {
        double[] y = responses(ROWS);
        double grand = mean(y, 0, ROWS);
        double spread = IntStream.range(0, GROUPS)
                        .mapToDouble(g -> Math.pow(mean(y, g * SIZE, SIZE) - grand, 2))
                        .sum()
                / GROUPS;
        String page = page(Dusky.formula("y ~ (1|g)"), y);
        assertThat(Drawing.of(page, "(Intercept)").points("curve"))
                .hasSizeGreaterThan(50)
                .allSatisfy(point -> assertThat(point.up())
                        .isCloseTo(GROUPS * Math.log1p(Math.pow(point.across() - grand, 2) / spread), within(0.03)));
        assertThat(page).contains("the full (not the restricted) log-likelihood");
    }

    @Test
    void unitsHaveTheirOwnAxesAndNoFigureComesTwice() {
        String page = FitReport.of(
                        Dusky.formula("normal ~ x + arm + (x | site)").fit(Fixtures.trial()))
                .html();
        assertThat(Drawing.of(page, "Slope in x").labels("up")).containsExactly("x");
        assertThat(Drawing.of(page, "Levels of factors").labels("up")).allMatch(name -> name.startsWith("arm"));
        assertThat(Drawing.of(page, "Standard deviations").labels("up")).containsExactly("site", "residual");
        assertThat(Drawing.of(page, "Standard deviations of slopes in x").labels("up"))
                .containsExactly("site");
        assertThat(Drawing.of(page, "Correlations").labels("up")).containsExactly("site: (Intercept), x");
        assertThat(Drawing.all(page)).extracting(Drawing::svg).doesNotHaveDuplicates();
        assertThat(page)
                .containsSubsequence("<h2>The model and the data", "<h2>Estimates", "<h2>Checks", "<h2>Details")
                .doesNotContain("Chains", "Contours", "Ratios");
    }

    /** A binary response's two means give its odds ratio, here (3 / 1) / (1 / 3). */
    @Test
    void aLogitModelShowsItsOddsRatio() {
        Table data = Table.of(
                Column.numeric("y", 1, 0, 0, 0, 1, 1, 1, 0),
                Column.text("arm", "a", "a", "a", "a", "b", "b", "b", "b"));
        String page = FitReport.of(Dusky.formula("y ~ arm").family("binomial").fit(data))
                .html();
        assertThat(page).containsPattern("<td>odds ratio</td><td[^>]*>9\\.000<");
        for (String style : List.of("dot", "average")) {
            assertThat(Drawing.of(page, "arm").points(style).stream()
                            .mapToDouble(Point::up)
                            .toArray())
                    .containsExactly(new double[] {0.25, 0.75}, within(0.002));
        }
    }

    @Test
    void aComparisonSharesItsAxesAndMarksItsFits() {
        Analysis analysis = Dusky.formula(Fixtures.BY_CROSS).family("binomial");
        Function<String, Fit> fit = method -> analysis.method(method).fit(Fixtures.salamander(2));
        String page = ComparisonReport.of(Stream.of(
                                fit.apply("ep"),
                                fit.apply("pql-ml").toBuilder()
                                        .notConverged("it was stopped")
                                        .build())
                        .<Attempt>map(each -> new Attempt.Fitted(each, Duration.ZERO))
                        .toList())
                .html();
        for (List<String> titles : List.of(
                List.of("female sd (Intercept)", "male sd (Intercept)"),
                List.of("crossRR", "crossWR"),
                List.of("cross = RR", "cross = WR"))) {
            Drawing first = Drawing.of(page, titles.get(0));
            Drawing second = Drawing.of(page, titles.get(1));
            assertThat(first.ticks()).isEqualTo(second.ticks());
            assertThat(first.labels("across")).isEqualTo(second.labels("across"));
            assertThat(first.labels("up")).containsExactly("ep *", "pql-ml \u2020");
            assertThat(first.points("dot")).hasSize(1);
            assertThat(first.points("doubtful")).isNotEmpty();
        }
        assertThat(page)
                .contains(
                        "<td>ep</td><td>recommended</td>",
                        "<td>pql-ml</td><td>NOT CONVERGED</td>",
                        "not-converged (pql-ml)");
    }

    @Test
    void aLargeFitsPageIsSmallAndKeepsItsOutlier() {
        double[] y = responses(30_000);
        y[12_344] += 9;
        String page = page(Dusky.formula("y ~ x + (1|g)"), y);
        assertThat(page.length()).isLessThan(200_000);
        assertThat(Drawing.of(page, "Residuals against the fixed part").svg()).contains(">row 12345<");
    }
}
