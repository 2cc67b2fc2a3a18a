package dev.dusky.report.html;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Weighted means of points in bins of about equal size along their first coordinate. Tied points share a bin. */
record Bins(double[] across, double[] means, double[] weights) {
    /** Points that are not finite, or have no weight, are left out. */
    static Bins of(double[] xs, double[] ys, double[] weights, int most) {
        int[] kept = IntStream.range(0, xs.length)
                .filter(i -> Double.isFinite(xs[i] + ys[i]) && weights[i] > 0)
                .toArray();
        // Adding zero makes a negative zero equal to the other.
        double[] sorted =
                Arrays.stream(kept).mapToDouble(i -> xs[i] + 0.0).sorted().toArray();
        double[] distinct = IntStream.range(0, sorted.length)
                .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
                .mapToDouble(i -> sorted[i])
                .toArray();
        double[] tops = distinct.length <= most
                ? distinct
                : IntStream.rangeClosed(1, most)
                        .mapToDouble(bin -> sorted[(int) ((long) bin * sorted.length / most) - 1])
                        .distinct()
                        .toArray();
        Bins bins = new Bins(new double[tops.length], new double[tops.length], new double[tops.length]);
        for (int i : kept) {
            int found = Arrays.binarySearch(tops, xs[i] + 0.0);
            int bin = found < 0 ? -found - 1 : found;
            bins.weights[bin] += weights[i];
            bins.across[bin] += (xs[i] - bins.across[bin]) * (weights[i] / bins.weights[bin]);
            bins.means[bin] += (ys[i] - bins.means[bin]) * (weights[i] / bins.weights[bin]);
        }
        return bins;
    }

    /**
     * The local linear fit at a place, with tricube weights on the nearest two thirds of the data (Cleveland, 1979).
     * It has no robustness steps, because it must show where the mean of skewed residuals lies.
     */
    double smoothed(double at) {
        double total = Arrays.stream(weights).sum();
        double reach = 0;
        double covered = 0;
        int count = 0;
        for (int bin : IntStream.range(0, across.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> Math.abs(across[i] - at)))
                .toList()) {
            if (covered < total * 2 / 3 || count < 4) {
                reach = 1.001 * Math.abs(across[bin] - at);
                covered += weights[bin];
                count++;
            }
        }
        double[] moments = new double[3];
        double[] sums = new double[2];
        for (int bin = 0; bin < across.length; bin++) {
            double distance = (across[bin] - at) / reach;
            double weight = weights[bin] * Math.pow(Math.max(0, 1 - Math.pow(Math.abs(distance), 3)), 3);
            moments[0] += weight;
            moments[1] += weight * distance;
            moments[2] += weight * distance * distance;
            sums[0] += weight * means[bin];
            sums[1] += weight * distance * means[bin];
        }
        double determinant = moments[0] * moments[2] - moments[1] * moments[1];
        return determinant > 1e-6 * moments[0] * moments[0]
                ? (moments[2] * sums[0] - moments[1] * sums[1]) / determinant
                : sums[0] / moments[0];
    }
}
