package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dusky.Dusky;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A covariate that follows several random effects at once, so that no one of them shows the second maximum. */
class JointSlopesTest {
    private static final int GROUPS = 40;
    private static final int SIZE = 20;
    private static final int ROWS = GROUPS * SIZE;

    /** The slope of x is 25 in its small part within levels, and 0 in the rest. */
    private static final double WITHIN = 25;

    private enum Follows {
        SLOPE_AND_INTERCEPT,
        CROSSED_FACTORS,
        CELLS
    }

    private static Table data(Follows follows, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] levels =
                DoubleStream.generate(random::nextGaussian).limit(5 * GROUPS).toArray();
        double[] inner = DoubleStream.generate(() -> 0.1 * random.nextGaussian())
                .limit(ROWS)
                .toArray();
        double[] x = rows(row -> inner[row]
                + switch (follows) {
                    case SLOPE_AND_INTERCEPT -> levels[row / SIZE] * (1 + row % SIZE / 4.0);
                    case CROSSED_FACTORS -> levels[row / SIZE] + levels[GROUPS + row % SIZE];
                    case CELLS -> levels[row / SIZE * 5 + row % 5];
                });
        double[] y = rows(row -> WITHIN * inner[row] + random.nextGaussian());
        return Table.of(
                Column.numeric("y", y),
                Column.numeric("positive", rows(row -> Math.exp(y[row] / 10))),
                Column.numeric("x", x),
                Column.numeric("t", rows(row -> row % SIZE)),
                Column.numeric("occasion", rows(row -> row % 5)),
                Column.numeric("g", rows(row -> Math.floorDiv(row, SIZE))));
    }

    private static double[] rows(IntToDoubleFunction value) {
        return IntStream.range(0, ROWS).mapToDouble(value).toArray();
    }

    @ParameterizedTest
    @CsvSource({
        "SLOPE_AND_INTERCEPT, y ~ x + t + (t|g), gaussian, reml, 25",
        "SLOPE_AND_INTERCEPT, y ~ x + t + (t||g), gaussian, laplace, 25",
        "SLOPE_AND_INTERCEPT, y ~ x + t + (t|g), gaussian, pql-reml, 25",
        "SLOPE_AND_INTERCEPT, positive ~ x + t + (t|g), gamma, laplace, 2.5",
        "CROSSED_FACTORS, y ~ x + (1|g) + (1|t), gaussian, reml, 25",
    })
    void theSlopeWithinLevelsIsFoundAndTheOtherMaximumIsNamed(
            Follows follows, String formula, String family, String method, double slope) {
        for (long seed = 0; seed < 4; seed++) {
            Fit fit = Dusky.formula(formula).family(family).method(method).fit(data(follows, seed));

            // The standard error is about 1.5% of the slope.
            assertThat(fit.fixedEffect("x").estimate()).isCloseTo(slope, withinPercentage(6));
            assertThat(Fixtures.warningCodes(fit)).contains("several-maxima");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "SLOPE_AND_INTERCEPT, y ~ x + t + (t|g), y ~ x + t + (t||g)",
        "CELLS, y ~ x + homcs(0 + factor(occasion)|g), y ~ x + (1|g:occasion)"
    })
    void noFitLiesBelowAModelThatItContains(Follows follows, String larger, String smaller) {
        for (long seed = 0; seed < 4; seed++) {
            Table data = data(follows, seed);

            assertThat(Dusky.formula(larger).fit(data).logLikelihood().orElseThrow())
                    .isGreaterThan(
                            Dusky.formula(smaller).fit(data).logLikelihood().orElseThrow() - 1e-6);
        }
    }
}
