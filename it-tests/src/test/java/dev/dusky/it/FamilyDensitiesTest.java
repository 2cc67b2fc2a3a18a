package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.spi.Density;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.MeanVarianceDensity;
import dev.dusky.spi.Model;
import dev.dusky.spi.ParameterDerivatives;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

/** The families' densities against R's at ordinary and extreme values, and their derivatives and draws against them. */
class FamilyDensitiesTest {
    private static final int TRIALS = 40;
    private static final int DRAWS = 10_000;

    @ParameterizedTest
    @CsvFileSource(resources = "/oracle/family-densities.csv", numLinesToSkip = 1)
    void theLogDensityIsRs(String family, double y, double mean, String own, double expected) {
        Rows rows = Rows.of(family, mean, own, y);
        // The logarithm of a mean of 1e9 is rounded by 2e-15, and the score there is 3e4.
        assertThat(rows.at(rows.parameters, 0, 0)[0]).isCloseTo(expected, within(1e-9 * (1 + Math.abs(expected))));
    }

    @ParameterizedTest
    @CsvFileSource(resources = "/oracle/family-densities.csv", numLinesToSkip = 1)
    void theDerivativesAreThoseOfTheLogDensity(String family, double y, double mean, String own) {
        Rows rows = Rows.of(family, mean, own, y);
        double[] here = rows.at(rows.parameters, 0, 0);
        double unit = 1 / Math.sqrt(1 + Math.abs(here[2]));
        double[][] shifts = new double[rows.parameters.length][];
        rows.likelihood.given(rows.parameters).differentiate(0, rows.predictor, new ParameterDerivatives() {
            @Override
            public void first(int parameter, double ofLogDensity, double ofScore, double ofCurvature) {
                shifts[parameter] = new double[] {ofLogDensity, ofScore, -ofCurvature};
            }

            @Override
            public void second(int parameter, int other, double ofLogDensity) {}
        });
        IntStream.range(0, 3).forEach(order -> {
            double size = Math.abs(here[order]) + Math.pow(unit, -order);
            assertSlope(here[order + 1], unit, size, step -> rows.at(rows.parameters, 0, step)[order]);
            IntStream.range(0, shifts.length).forEach(j -> {
                double reach = Math.min(1, Math.abs(rows.parameters[j]) + 1e-2) / 10;
                assertSlope(shifts[j][order], reach, size, step -> {
                    double[] moved = rows.parameters.clone();
                    moved[j] += step;
                    return rows.at(moved, 0, 0)[order];
                });
            });
        });
    }

    @ParameterizedTest
    @CsvSource({
        "nbinom1, 3, phi=2",
        "nbinom1, 3, phi=0",
        "genpois, 3, phi=4",
        "genpois, 9, phi=0.3",
        "compois, 2.4, phi=0.1",
        "compois, 4, phi=30",
        "compois, 0.05, phi=2",
        "compois, 90, phi=0.5",
        "truncated_poisson, 0.015, none=0",
        "truncated_poisson, 2, none=0",
        "truncated_nbinom2, 0.02, theta=0.004",
        "truncated_nbinom1, 0.01, phi=3",
        "truncated_genpois, 0.01, phi=3",
        "truncated_genpois, 6, phi=0.5",
        "truncated_compois, 0.7, phi=3",
        "betabinomial, 0.3, precision=4",
        "betabinomial, 0.3, precision=0.002"
    })
    void countsAreDrawnWithTheirProbabilitiesMeanAndVariance(String family, double mean, String own) {
        int trials = family.equals("betabinomial") ? TRIALS : 1;
        double[] counts = IntStream.rangeClosed(family.startsWith("truncated") ? 1 : 0, trials > 1 ? trials : 400)
                .asDoubleStream()
                .toArray();
        Rows rows = Rows.of(family, mean, own, counts);
        double[] masses = rows.densities(counts.length);
        assertDraws(rows, counts, masses, counts);
        assertMoments(rows, Arrays.stream(counts).map(count -> count / trials).toArray(), masses, 1e-6);
    }

    /** The masses come from the midpoint rule, and an end that can be met exactly has a mass of its own. */
    @ParameterizedTest
    @CsvSource({
        "tweedie, 2, dispersion=1.5 power=1.25, 0, 50", "tweedie, 2, dispersion=0.2 power=2, 0, 25",
        "t_family, 1, scale=2 df=9, -80, 80", "lognormal, 3, sd=1.5, 0, 60",
        "inverse.gaussian(log), 2, dispersion=0.2, 0, 40", "ordbeta, 0.4, precision=9 zero-odds=0.1 one-odds=0.3, 0, 1"
    })
    void amountsAreDrawnWithTheirDensityMeanAndVariance(
            String family, double mean, String own, double from, double to) {
        int cells = 2000;
        double width = (to - from) / cells;
        boolean hasZero = family.equals("tweedie") || family.equals("ordbeta");
        double[] points = DoubleStream.concat(
                        IntStream.range(0, cells).mapToDouble(i -> from + (i + 0.5) * width),
                        DoubleStream.of(0, 1).limit(family.equals("ordbeta") ? 2 : hasZero ? 1 : 0))
                .sorted()
                .toArray();
        Rows rows = Rows.of(family, mean, own, points);
        double[] masses = rows.densities(points.length);
        double[] tops = points.clone();
        for (int i = 0; i < points.length; i++) {
            if (points[i] != from && points[i] != to) {
                masses[i] *= width;
                tops[i] = Math.nextDown(points[i] + width / 2);
            }
        }
        assertDraws(rows, points, masses, tops);
        assertMoments(rows, points, masses, 1e-4);
    }

    /** Pearson's test, in bins that each expect a hundred draws or hold one value. */
    private static void assertDraws(Rows rows, double[] points, double[] masses, double[] tops) {
        Density density = rows.likelihood.given(rows.parameters);
        RandomGenerator random = new SplittableRandom(1);
        double[] draws = DoubleStream.generate(() -> density.simulate(0, rows.predictor, random))
                .limit(DRAWS)
                .sorted()
                .toArray();
        double statistic = 0;
        double expected = 0;
        double left = DRAWS;
        int bins = 0;
        int used = 0;
        for (int i = 0; i < points.length; i++) {
            expected += DRAWS * masses[i];
            if (expected >= 100 && left - expected >= 20) {
                int first = used;
                while (used < DRAWS && draws[used] <= tops[i]) {
                    used++;
                }
                statistic += Math.pow(used - first - expected, 2) / expected;
                left -= expected;
                expected = 0;
                bins++;
            }
        }
        statistic += Math.pow(DRAWS - used - left, 2) / left;
        assertThat(new ChiSquaredDistribution(bins).cumulativeProbability(statistic))
                .isLessThan(0.9999);
    }

    private static void assertMoments(Rows rows, double[] points, double[] masses, double tolerance) {
        MeanVarianceDensity density = (MeanVarianceDensity) rows.likelihood.given(rows.parameters);
        double mean = density.mean(rows.predictor);
        double[] sums = new double[4];
        for (int i = 0; i < points.length; i++) {
            sums[0] += masses[i];
            sums[1] += masses[i] * points[i];
            sums[2] += masses[i] * Math.pow(points[i] - mean, 2) / density.variance(0, mean);
            sums[3] += masses[i] * rows.at(rows.parameters, i, 0)[2] / -density.expectedCurvature(0, rows.predictor);
        }
        assertThat(Arrays.copyOf(sums, 3)).containsExactly(new double[] {1, mean, 1}, within(tolerance));
        if (!Double.isNaN(density.expectedCurvature(0, rows.predictor))) {
            assertThat(sums[3]).as("the expected curvature").isCloseTo(1, within(tolerance));
        }
        Model model = rows.design.model();
        assertThat(model.responseMean(rows.design.link(), rows.likelihood.report(rows.parameters))
                        .orElse(model.inverseLink(rows.design.link()))
                        .applyAsDouble(rows.predictor))
                .isCloseTo(mean, within(1e-12 * mean));
    }

    /** Against a five-point difference, for a function of this size that changes over this reach. */
    private static void assertSlope(double slope, double reach, double size, DoubleUnaryOperator f) {
        double h = 1e-3 * reach;
        double difference =
                (8 * (f.applyAsDouble(h) - f.applyAsDouble(-h)) - f.applyAsDouble(2 * h) + f.applyAsDouble(-2 * h))
                        / (12 * h);
        assertThat(slope).isCloseTo(difference, within(1e-6 * (Math.abs(difference) + size / reach)));
    }

    /** A family bound to some responses, at a mean and at own numbers written as {@code phi=2 power=1.5}. */
    private record Rows(Design design, IndependentLikelihood likelihood, double[] parameters, double predictor) {
        static Rows of(String family, double mean, String own, double... responses) {
            boolean isShare = family.equals("ordbeta");
            boolean hasTrials = family.equals("betabinomial");
            // Two more rows, since a family refuses responses that are all alike.
            double[] y = DoubleStream.concat(
                            Arrays.stream(responses), isShare ? DoubleStream.of(0.2, 0.6) : DoubleStream.of(2, 3))
                    .toArray();
            Design design = Dusky.formula((hasTrials ? "cbind(y, " + TRIALS + " - y)" : "y") + " ~ 1")
                    .family(family.equals("inverse.gaussian") ? "inverse-gaussian" : family)
                    .design(Table.of(Column.numeric("y", y)));
            IndependentLikelihood likelihood = (IndependentLikelihood) design.likelihood();
            Map<String, Double> reported = Fixtures.numbers(own);
            return new Rows(
                    design,
                    likelihood,
                    IntStream.range(0, likelihood.parameters().size())
                            .mapToDouble(j -> likelihood.fromReport(j, reported).orElseThrow())
                            .toArray(),
                    design.link().equals("identity")
                            ? mean
                            : Math.log(isShare || hasTrials ? mean / (1 - mean) : mean));
        }

        /** The log-density and its three derivatives. */
        double[] at(double[] own, int row, double shift) {
            Derivatives out = new Derivatives();
            double value = likelihood.given(own).evaluate(row, predictor + shift, out);
            return new double[] {value, out.score(), -out.curvature(), -out.curvatureSlope()};
        }

        double[] densities(int count) {
            return IntStream.range(0, count)
                    .mapToDouble(row -> Math.exp(at(parameters, row, 0)[0]))
                    .toArray();
        }
    }
}
