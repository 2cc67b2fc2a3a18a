package dev.dusky.inference;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * The families of some tests, and how they allow for their size. As in emmeans, each test keeps its own degrees of
 * freedom, and one that has no value does not count.
 *
 * @param members one for each test; none are needed without an adjustment
 */
record Multiplicity(Adjustment adjustment, List<Member> members) {
    static final Multiplicity NONE = new Multiplicity(Adjustment.NONE, List.of());

    /** A test's family, and the means that it compares. */
    record Member(int family, List<Integer> means) {}

    /** For each test, the half-width of its interval in standard errors, and its p. */
    record Adjusted(double[] quantiles, double[] tails) {}

    /** The probability that the largest of a family's t statistics exceeds a size. */
    interface LargestTail {
        double beyond(double size, double freedom);
    }

    /** The last argument gives the covariance of some of the tests' estimates. */
    Adjusted apply(double level, double[] statistics, double[] freedoms, Function<int[], double[][]> covariance) {
        Adjusted result = new Adjusted(new double[statistics.length], new double[statistics.length]);
        Arrays.setAll(result.quantiles, row -> Intervals.quantile(level, freedoms[row]));
        Arrays.setAll(result.tails, row -> single(statistics[row], freedoms[row]));
        if (adjustment != Adjustment.NONE) {
            IntStream.range(0, statistics.length)
                    .filter(row -> Double.isFinite(statistics[row]) && freedoms[row] > 0)
                    .boxed()
                    .collect(Collectors.groupingBy(row -> members.get(row).family))
                    .values()
                    .stream()
                    .map(family -> family.stream().mapToInt(Integer::intValue).toArray())
                    .filter(rows -> rows.length > 1)
                    .forEach(rows -> adjust(rows, level, statistics, freedoms, largest(rows, covariance), result));
        }
        return result;
    }

    /** The two-sided tail of one t. */
    static double single(double statistic, double freedom) {
        return Tests.tail(statistic * statistic, 1, freedom);
    }

    private Optional<LargestTail> largest(int[] rows, Function<int[], double[][]> covariance) {
        return switch (adjustment) {
            case TUKEY ->
                Optional.of(new StudentisedRange((int) Arrays.stream(rows)
                        .mapToObj(members::get)
                        .flatMap(member -> member.means.stream())
                        .distinct()
                        .count()));
            case DUNNETT -> Optional.of(new LargestT(covariance.apply(rows)));
            case HOLM, BONFERRONI, NONE -> Optional.empty();
        };
    }

    private void adjust(
            int[] rows,
            double level,
            double[] statistics,
            double[] freedoms,
            Optional<LargestTail> largest,
            Adjusted result) {
        Map<Double, Double> quantiles = new HashMap<>();
        int[] ascending = Arrays.stream(rows)
                .boxed()
                .sorted(Comparator.comparingDouble(row -> result.tails[row]))
                .mapToInt(Integer::intValue)
                .toArray();
        double earlier = 0;
        for (int rank = 0; rank < rows.length; rank++) {
            int row = ascending[rank];
            double own = result.tails[row];
            if (largest.isPresent()) {
                double tail = largest.get().beyond(Math.abs(statistics[row]), freedoms[row]);
                result.tails[row] = Math.min(1, Math.max(own, tail));
                result.quantiles[row] =
                        quantiles.computeIfAbsent(freedoms[row], freedom -> quantile(largest.get(), level, freedom));
            } else {
                // Holm (1979): the smallest p is one of m, the next one of m - 1, and none falls below an earlier one.
                earlier = Math.max(earlier, own * (rows.length - (adjustment == Adjustment.HOLM ? rank : 0)));
                result.tails[row] = Math.min(1, earlier);
                result.quantiles[row] = Intervals.quantile(1 - (1 - level) / rows.length, freedoms[row]);
            }
        }
    }

    private static double quantile(LargestTail largest, double level, double freedom) {
        UnivariateFunction excess = size -> largest.beyond(size, freedom) - (1 - level);
        double low = Intervals.quantile(level, freedom);
        if (excess.value(low) <= 0) {
            return low;
        }
        double high = 2 * low;
        while (excess.value(high) > 0) {
            high *= 2;
        }
        return new BrentSolver(1e-10, 1e-10).solve(200, excess, low, high);
    }
}
