package dev.dusky.report.html;

import java.util.Arrays;

/**
 * A smooth curve through points that never overshoots them: Hermite's cubic, with each slope the weighted harmonic mean
 * of the two chords' (Fritsch and Butland, 1984). The splines of Commons Math can overshoot where the steps are uneven.
 */
final class MonotoneCubic {
    private final double[] xs;
    private final double[] ys;

    /** The first coordinates increase. */
    MonotoneCubic(double[] xs, double[] ys) {
        this.xs = xs;
        this.ys = ys;
    }

    double at(double x) {
        int found = Arrays.binarySearch(xs, x);
        int left = Math.max(0, Math.min(xs.length - 2, found < 0 ? -found - 2 : found));
        double width = xs[left + 1] - xs[left];
        double t = (x - xs[left]) / width;
        return ys[left]
                + width * t * (chord(left) * t * (3 - 2 * t) + (1 - t) * (slope(left) * (1 - t) - slope(left + 1) * t));
    }

    private double slope(int point) {
        if (point == 0 || point == xs.length - 1) {
            // That of a parabola on the last step, if it keeps the direction.
            double chord = chord(Math.max(0, point - 1));
            double slope = xs.length == 2 ? chord : 2 * chord - slope(point == 0 ? 1 : point - 1);
            return slope * chord > 0 ? slope : 0;
        }
        double before = xs[point] - xs[point - 1];
        double after = xs[point + 1] - xs[point];
        return chord(point - 1) * chord(point) <= 0
                ? 0
                : 3
                        * (before + after)
                        / ((before + 2 * after) / chord(point - 1) + (2 * before + after) / chord(point));
    }

    private double chord(int left) {
        return (ys[left + 1] - ys[left]) / (xs[left + 1] - xs[left]);
    }
}
