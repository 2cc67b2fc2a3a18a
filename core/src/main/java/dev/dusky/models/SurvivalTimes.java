package dev.dusky.models;

import dev.dusky.data.Column;
import dev.dusky.design.Response;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Each row is at risk after its start, and up to and including its stop. */
record SurvivalTimes(double[] starts, double[] stops) {
    /** Times that are sums, such as 0.1 + 0.2 beside 0.3, differ by no more than this many units of rounding. */
    private static final int ROUNDING = 4;

    /** Reads one column as times from the origin, or two as intervals. */
    static SurvivalTimes of(Response response, List<Column> columns) {
        if (columns.size() == 1) {
            double[] stops = Responses.numbers(
                    response, columns.get(0), time -> time >= 0, "a survival time must be a number, zero or more");
            double[] starts = new double[stops.length];
            Arrays.fill(starts, Double.NEGATIVE_INFINITY);
            return new SurvivalTimes(starts, stops);
        }
        Column start = columns.get(0);
        Column stop = columns.get(1);
        SurvivalTimes times = new SurvivalTimes(
                        Responses.numbers(response, start, Double::isFinite, "a start must be a finite number"),
                        Responses.numbers(response, stop, Double::isFinite, "a stop must be a finite number"))
                .withoutRounding();
        for (int row = 0; row < times.stops.length; row++) {
            if (times.stops[row] <= times.starts[row]) {
                throw response.invalid(
                        stop,
                        row,
                        "a stop must be after its start, and '" + start.name() + "' is '" + start.cell(row)
                                + "' there");
            }
        }
        return times;
    }

    /** For each row that ends in an event, one less the Kaplan-Meier estimate just before its stop. */
    double[] failedShares(IntPredicate isEvent) {
        double[] entries = Arrays.stream(starts).sorted().toArray();
        double[] exits = Arrays.stream(stops).sorted().toArray();
        // Adding zero makes a negative zero positive, as the search needs.
        double[] failures = IntStream.range(0, stops.length)
                .filter(isEvent)
                .mapToDouble(row -> stops[row] + 0.0)
                .sorted()
                .toArray();
        double[] shares = new double[failures.length];
        double surviving = 1;
        int entered = 0;
        int left = 0;
        for (int first = 0, next = 0; first < failures.length; first = next) {
            while (next < failures.length && failures[next] == failures[first]) {
                shares[next++] = 1 - surviving;
            }
            while (entered < entries.length && entries[entered] < failures[first]) {
                entered++;
            }
            while (exits[left] < failures[first]) {
                left++;
            }
            surviving *= 1 - (double) (next - first) / (entered - left);
        }
        return IntStream.range(0, stops.length)
                .mapToDouble(row -> isEvent.test(row) ? shares[Arrays.binarySearch(failures, stops[row] + 0.0)] : 0)
                .toArray();
    }

    /** A start that rounding left just before the last stop would put its subject at risk twice. */
    private SurvivalTimes withoutRounding() {
        double[] sorted = DoubleStream.concat(Arrays.stream(starts), Arrays.stream(stops))
                .sorted()
                .toArray();
        double[] merged = sorted.clone();
        for (int i = 1; i < merged.length; i++) {
            if (sorted[i] - merged[i - 1] <= ROUNDING * Math.ulp(sorted[i])) {
                merged[i] = merged[i - 1];
            }
        }
        DoubleUnaryOperator merge = time -> merged[Arrays.binarySearch(sorted, time)];
        return new SurvivalTimes(
                Arrays.stream(starts).map(merge).toArray(),
                Arrays.stream(stops).map(merge).toArray());
    }
}
