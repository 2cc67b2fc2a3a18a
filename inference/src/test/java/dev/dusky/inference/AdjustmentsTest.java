package dev.dusky.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The distributions behind Tukey's and Dunnett's adjustments. */
class AdjustmentsTest {
    private static final double NO_FREEDOM = Double.POSITIVE_INFINITY;

    /** R's ptukey, from oracle/comparisons.R in it-tests. Its own error is largest with few degrees of freedom. */
    @ParameterizedTest
    @CsvSource({
        "2.5, 3, 2, 0.225923287, 1e-4",
        "3, 10, 5.5, 0.258719434, 1e-6",
        "4, 50, 30, 0.127169969, 1e-6",
        "3.5, 200, Infinity, 0.834092345, 1e-5",
        "0.5, 4, 1000, 0.959062581, 1e-6"
    })
    void theStudentisedRangeIsRs(double size, int count, double freedom, double tail, double tolerance) {
        assertThat(new StudentisedRange(count).beyond(size, freedom)).isCloseTo(tail, within(tolerance));
    }

    @ParameterizedTest
    @CsvSource({"0, 5", "0.3, 0.5", "12.7, 1", "4.3, 2", "9, 20", "20, 300", "8, 1e6", "25, Infinity"})
    void theRangeOfTwoIsAT(double size, double freedom) {
        assertThat(new StudentisedRange(2).beyond(size, freedom))
                .isCloseTo(Multiplicity.single(size, freedom), withinPercentage(1e-4));
    }

    /** All pairs of four means have a correlation of rank three. */
    @ParameterizedTest
    @CsvSource({"1, 4", "2.6, 10", "5, 30", "7, Infinity"})
    void theLargestTOfAllPairsIsTheRange(double size, double freedom) {
        double[][] pairs = {{1, -1, 0, 0}, {1, 0, -1, 0}, {1, 0, 0, -1}, {0, 1, -1, 0}, {0, 1, 0, -1}, {0, 0, 1, -1}};

        assertThat(new LargestT(Matrices.outer(pairs, pairs)).beyond(size, freedom))
                .isCloseTo(new StudentisedRange(4).beyond(size, freedom), withinPercentage(0.05));
    }

    /** Given the control's mean, the comparisons of equally large groups with it are independent. */
    @ParameterizedTest
    @CsvSource({"2, 2.2, 0.05", "5, 1, 0.1", "5, 4.5, 0.5", "20, 2.9, 0.5", "20, 4.5, 2"})
    void equalGroupsGiveDunnettsIntegral(int count, double size, double percentage) {
        NormalDistribution normal = new NormalDistribution();
        double reach = size * Math.sqrt(2);
        double tail = new SimpsonIntegrator(1e-8, 1e-14, 6, 20)
                .integrate(
                        100_000,
                        z -> normal.density(z) * (1 - Math.pow(normal.probability(z - reach, z + reach), count)),
                        -9,
                        9);
        double[][] covariance = new double[count][count];
        for (int i = 0; i < count; i++) {
            Arrays.fill(covariance[i], 1);
            covariance[i][i] = 2;
        }

        assertThat(new LargestT(covariance).beyond(size, NO_FREEDOM)).isCloseTo(tail, withinPercentage(percentage));
    }

    @Test
    void aTestWithoutAValueDoesNotCount() {
        List<Multiplicity.Member> members = Collections.nCopies(3, new Multiplicity.Member(0, List.of()));
        double[] tails = new Multiplicity(Adjustment.BONFERRONI, members)
                .apply(
                        0.95,
                        new double[] {1.959964, Double.NaN, 0},
                        new double[] {NO_FREEDOM, NO_FREEDOM, NO_FREEDOM},
                        rows -> new double[0][])
                .tails();

        assertThat(tails[0]).isCloseTo(0.1, within(1e-6));
        assertThat(tails[1]).isNaN();
        assertThat(tails[2]).isEqualTo(1);
    }
}
