package dev.dusky.it;

import static dev.dusky.it.BalancedPosterior.printed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dusky.Analysis;
import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.it.BalancedPosterior.Fixed;
import dev.dusky.it.BalancedPosterior.Spread;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The posterior is the one that the stated prior gives. The data are few, so that the prior matters. */
class GibbsPriorTest {
    /** Five groups of six rows: the occasions a, b and c, twice over. */
    private static final double[][] RESPONSES = {
        {1.9, 0.8, 2.6, 1.1, 1.7, 3.4},
        {-0.7, 0.9, 0.2, 0.4, -0.3, 1.5},
        {0.6, 2.4, 3.9, 1.3, 3.1, 2.7},
        {-1.2, -0.4, -1.6, -0.1, -1.5, -0.2},
        {1.4, 0.1, 0.9, 0.2, 1.2, -0.5}
    };

    private static final double[] TIMES = {0, 1, 2, 3, 4, 5};
    private static final double[][] ONES = {{1}, {1}, {1}, {1}, {1}, {1}};
    private static final double[][] OCCASIONS = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

    @Test
    void aGivenVariancePriorIsInTheUnitsOfTheResponse() {
        double[][] responses = scaled(1000);
        Fit fit = gibbs("y ~ 1 + (1|g)", "half-normal:300", "flat").fit(table(responses, TIMES));
        new BalancedPosterior(
                        fit,
                        responses,
                        ONES,
                        ONES,
                        Fixed.flat(1),
                        random -> new Spread(new double[][] {{Math.pow(300 * random.nextGaussian(), 2)}}, 0))
                .assertMatches(fit, "g variance (Intercept)", draw -> draw.covariance()[0][0]);
        assertThat(fit.notes()).contains("Prior of g sd (Intercept): half-normal(scale 300).");
    }

    @Test
    void aGivenFixedPriorIsCentredOnZeroForEachReportedCoefficient() {
        double[] x = Arrays.stream(TIMES).map(time -> 0.2 + time / 1000).toArray();
        double[][] responses = scaled(1);
        Arrays.stream(responses).forEach(group -> Arrays.setAll(group, i -> group[i] + 12));
        Fit fit = gibbs("y ~ x + (1|g)", "half-normal:2", "normal:5").fit(table(responses, x));
        Fixed fixed = new Fixed(new double[2], MatrixUtils.createRealDiagonalMatrix(new double[] {0.04, 0.04}));
        BalancedPosterior exact = new BalancedPosterior(
                fit,
                responses,
                line(x),
                ONES,
                fixed,
                random -> new Spread(new double[][] {{Math.pow(2 * random.nextGaussian(), 2)}}, 0));
        exact.assertMatches(fit, "(Intercept)", draw -> draw.fixed()[0]);
        exact.assertMatches(fit, "x", draw -> draw.fixed()[1]);
    }

    @Test
    void thePrintedDefaultIsTheOneInUse() {
        double[] x = Arrays.stream(TIMES).map(time -> 30 + 10 * time).toArray();
        double[][] responses = scaled(40);
        Fit fit = gibbs("y ~ x + (x|g)", "auto", "auto").fit(table(responses, x));
        double[] all = Arrays.stream(responses).flatMapToDouble(Arrays::stream).toArray();
        double mean = Arrays.stream(all).average().orElseThrow();
        double variance =
                Arrays.stream(all).map(y -> (y - mean) * (y - mean)).average().orElseThrow();
        RealMatrix columns = MatrixUtils.createRealMatrix(line(x));
        RealMatrix precision = columns.transpose().multiply(columns).scalarMultiply(1 / (6 * 25 * variance));
        assertThat(String.join(" ", fit.notes()))
                .contains(
                        String.format(Locale.ROOT, "constant predictor %.1f.", mean),
                        String.format(Locale.ROOT, "s = %.3f", 5 * Math.sqrt(variance)),
                        "n = 30");
        assertThat(printed(fit, "(Intercept)", "mean")).isCloseTo(mean, within(1e-9));
        assertThat(printed(fit, "x", "sd"))
                .isCloseTo(Math.sqrt(MatrixUtils.inverse(precision).getEntry(1, 1)), withinPercentage(1e-7));

        double[] scales = {printed(fit, "g sd (Intercept)", "scale"), printed(fit, "g sd x", "scale")};
        BalancedPosterior exact = new BalancedPosterior(
                fit, responses, line(x), line(x), new Fixed(new double[] {mean, 0}, precision), random -> {
                    double first = scales[0] * halfT3(random);
                    double second = scales[1] * halfT3(random);
                    double cross = first * second * random.nextDouble(-1, 1);
                    return new Spread(new double[][] {{first * first, cross}, {cross, second * second}}, 0);
                });
        exact.assertMatches(fit, "x", draw -> draw.fixed()[1]);
        exact.assertMatches(fit, "g variance (Intercept)", draw -> draw.covariance()[0][0]);
        exact.assertMatches(fit, "g variance x", draw -> draw.covariance()[1][1]);
        exact.assertMatches(fit, "g covariance (Intercept), x", draw -> draw.covariance()[1][0]);
        exact.assertMatches(fit, "dispersion", BalancedPosterior.Draw::dispersion);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 3})
    void anUnrestrictedTermHasTheLkjPosteriorInEitherOrder(double eta) {
        Analysis analysis =
                gibbs("y ~ 1 + (0 + k|g)", "half-normal:1", "flat").option("correlation-prior", "lkj:" + eta);
        Table data = table(RESPONSES, TIMES);
        Fit fit = analysis.fit(data);
        String[] cells = IntStream.range(0, data.rowCount())
                .mapToObj(data.column("k")::cell)
                .toArray(String[]::new);
        Fit reversed = analysis.fit(Fixtures.with(data, Column.factor("k", Arrays.asList("c", "b", "a"), cells)));
        BalancedPosterior exact = new BalancedPosterior(fit, RESPONSES, ONES, OCCASIONS, Fixed.flat(1), random -> {
            double[] r = random.doubles(3, -1, 1).toArray();
            double[] sd = IntStream.range(0, 3)
                    .mapToDouble(i -> Math.abs(random.nextGaussian()))
                    .toArray();
            double determinant = 1 + 2 * r[0] * r[1] * r[2] - r[0] * r[0] - r[1] * r[1] - r[2] * r[2];
            double[][] covariance = matrix((i, j) -> sd[i] * sd[j] * (i.equals(j) ? 1 : r[i + j - 1]));
            return new Spread(covariance, (eta - 1) * Math.log(determinant));
        });
        for (Fit each : new Fit[] {fit, reversed}) {
            exact.assertMatches(each, "g variance ka", draw -> draw.covariance()[0][0]);
            exact.assertMatches(each, "g variance kc", draw -> draw.covariance()[2][2]);
        }
        exact.assertMatches(fit, "g covariance ka, kb", draw -> draw.covariance()[1][0]);
        exact.assertMatches(fit, "g covariance kb, kc", draw -> draw.covariance()[2][1]);
        exact.assertMatches(reversed, "g covariance kc, kb", draw -> draw.covariance()[2][1]);
    }

    @ParameterizedTest
    @CsvSource({"ar1, 1, -1", "ar1, 2, -1", "homcs, 2, -0.5", "cs, 1, -0.5"})
    void aSingleCorrelationHasTheLkjDensityOnItsRange(String structure, double eta, double lowest) {
        Fit fit = gibbs("y ~ 1 + " + structure + "(0 + k|g)", "half-normal:1", "flat")
                .option("correlation-prior", "lkj:" + eta)
                .fit(table(RESPONSES, TIMES));
        boolean lagged = structure.equals("ar1");
        BalancedPosterior exact = new BalancedPosterior(fit, RESPONSES, ONES, OCCASIONS, Fixed.flat(1), random -> {
            double rho = random.nextDouble(lowest, 1);
            double[] sd = IntStream.range(0, 3)
                    .mapToDouble(i -> Math.abs(random.nextGaussian()))
                    .toArray();
            if (!structure.equals("cs")) {
                Arrays.fill(sd, sd[0]);
            }
            double determinant = lagged ? Math.pow(1 - rho * rho, 2) : Math.pow(1 - rho, 2) * (1 + 2 * rho);
            double[][] covariance =
                    matrix((i, j) -> sd[i] * sd[j] * Math.pow(rho, Math.min(lagged ? 2 : 1, Math.abs(i - j))));
            return new Spread(covariance, (eta - 1) * Math.log(determinant));
        });
        exact.assertMatches(
                fit,
                "g rho",
                draw -> draw.covariance()[1][0] / Math.sqrt(draw.covariance()[0][0] * draw.covariance()[1][1]));
        exact.assertMatches(fit, "g variance kb", draw -> draw.covariance()[1][1]);
        assertThat(printed(fit, "g rho", "lower")).isEqualTo(lowest);
        assertThat(printed(fit, "g rho", "upper")).isEqualTo(1);
    }

    /** Under homtoep the second number is the partial autocorrelation at lag 2, and under ante the second link. */
    @ParameterizedTest
    @CsvSource({"homtoep, 1, g rho lag 1", "homtoep, 2, g rho lag 1", "ante, 2, g rho a to b"})
    void partialCorrelationsHaveTheLkjDensity(String structure, double eta, String first) {
        Fit fit = gibbs("y ~ 1 + " + structure + "(0 + k|g)", "half-normal:1", "flat")
                .option("correlation-prior", "lkj:" + eta)
                .fit(table(RESPONSES, TIMES));
        boolean chain = structure.equals("ante");
        BalancedPosterior exact = new BalancedPosterior(fit, RESPONSES, ONES, OCCASIONS, Fixed.flat(1), random -> {
            double one = random.nextDouble(-1, 1);
            double two = random.nextDouble(-1, 1);
            double[] r = {one, chain ? one * two : one * one + two * (1 - one * one), chain ? two : one};
            double[] sd = IntStream.range(0, 3)
                    .mapToDouble(i -> Math.abs(random.nextGaussian()))
                    .toArray();
            if (!chain) {
                Arrays.fill(sd, sd[0]);
            }
            double determinant = 1 + 2 * r[0] * r[1] * r[2] - r[0] * r[0] - r[1] * r[1] - r[2] * r[2];
            double[][] covariance = matrix((i, j) -> sd[i] * sd[j] * (i.equals(j) ? 1 : r[i + j - 1]));
            return new Spread(covariance, (eta - 1) * Math.log(determinant));
        });
        exact.assertMatches(
                fit,
                first,
                draw -> draw.covariance()[1][0] / Math.sqrt(draw.covariance()[0][0] * draw.covariance()[1][1]));
        exact.assertMatches(fit, "g covariance ka, kc", draw -> draw.covariance()[2][0]);
        assertThat(printed(fit, first, "lower")).isEqualTo(-1);
    }

    @Test
    void theModifiedCholeskyPriorIsPrintedForTheReportedNumbers() {
        Fit fit = gibbs("y ~ 1 + mcd(0 + k|g, iv = ~ position)", "half-normal:1", "flat")
                .fit(table(RESPONSES, TIMES));
        String level = "g iv (Intercept) - 2 log(base sd)";
        assertThat(printed(fit, level + " with g iv position", "correlation")).isCloseTo(-1, within(1e-9));
        double[] sd = {
            printed(fit, "g ar (Intercept)", "sd"), printed(fit, level, "sd"), printed(fit, "g iv position", "sd")
        };
        BalancedPosterior exact = new BalancedPosterior(fit, RESPONSES, ONES, OCCASIONS, Fixed.flat(1), random -> {
            double phi = sd[0] * random.nextGaussian();
            double tilt = random.nextGaussian();
            double base = Math.pow(random.nextGaussian(), 2);
            // Each coefficient is phi times the sum of the earlier ones, plus an innovation.
            double[][] loadings = {{1, 0, 0}, {phi, 1, 0}, {phi + phi * phi, phi, 1}};
            double[][] covariance = matrix((i, j) -> IntStream.range(0, 3)
                    .mapToDouble(
                            m -> loadings[i][m] * loadings[j][m] * base * Math.exp(tilt * (sd[2] * (m + 1) - sd[1])))
                    .sum());
            return new Spread(covariance, 0);
        });
        exact.assertMatches(fit, "g ar (Intercept)", draw -> draw.covariance()[1][0] / draw.covariance()[0][0]);
        exact.assertMatches(fit, "g variance ka", draw -> draw.covariance()[0][0]);
        exact.assertMatches(fit, "g variance kc", draw -> draw.covariance()[2][2]);
    }

    private static Analysis gibbs(String formula, String variancePrior, String fixedPrior) {
        return Dusky.formula(formula)
                .method("gibbs")
                .option("variance-prior", variancePrior)
                .option("fixed-prior", fixedPrior);
    }

    private static double halfT3(Random random) {
        double squares = IntStream.range(0, 3)
                .mapToDouble(i -> Math.pow(random.nextGaussian(), 2))
                .sum();
        return Math.abs(random.nextGaussian()) / Math.sqrt(squares / 3);
    }

    private static double[][] matrix(ToDoubleBiFunction<Integer, Integer> entry) {
        return IntStream.range(0, 3)
                .mapToObj(i -> IntStream.range(0, 3)
                        .mapToDouble(j -> entry.applyAsDouble(i, j))
                        .toArray())
                .toArray(double[][]::new);
    }

    private static double[][] line(double[] x) {
        return Arrays.stream(x).mapToObj(value -> new double[] {1, value}).toArray(double[][]::new);
    }

    private static double[][] scaled(double multiple) {
        return Arrays.stream(RESPONSES)
                .map(group -> Arrays.stream(group).map(y -> multiple * y).toArray())
                .toArray(double[][]::new);
    }

    private static Table table(double[][] responses, double[] x) {
        int rows = responses.length * x.length;
        return Table.of(
                Column.numeric(
                        "y",
                        Arrays.stream(responses).flatMapToDouble(Arrays::stream).toArray()),
                Column.numeric(
                        "x",
                        IntStream.range(0, rows)
                                .mapToDouble(row -> x[row % x.length])
                                .toArray()),
                Column.text(
                        "k",
                        IntStream.range(0, rows)
                                .mapToObj(row -> "abc".substring(row % 3, row % 3 + 1))
                                .toArray(String[]::new)),
                Column.text(
                        "g",
                        IntStream.range(0, rows)
                                .mapToObj(row -> "g" + row / x.length)
                                .toArray(String[]::new)));
    }
}
