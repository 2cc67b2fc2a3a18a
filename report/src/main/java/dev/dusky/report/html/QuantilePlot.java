package dev.dusky.report.html;

import dev.dusky.internal.arrays.Quantiles;
import dev.dusky.report.html.Figure.Style;
import java.util.Arrays;
import org.apache.commons.math3.special.Erf;

/** Values in order against the normal's quantiles. Of very many, those at the ends and an even sample are drawn. */
final class QuantilePlot {
    private static final int MOST_POINTS = 300;
    private static final int TAIL = 60;

    final Plot plot;
    private final double[] sorted;

    private QuantilePlot(double[] sorted, String title, double centre, double slope) {
        this.sorted = sorted;
        double[] ends = {quantile(0), quantile(sorted.length - 1)};
        double[] line = {centre + slope * ends[0], centre + slope * ends[1]};
        plot = Plot.of(Axis.around(ends), "normal quantile", Axis.around(sorted, line), title);
        plot.path(Style.GUIDE.ink(), ends, line);
        for (int rank : Thinning.withTails(sorted.length, MOST_POINTS, TAIL)) {
            plot.point(Style.DATUM.ink(), quantile(rank), sorted[rank]);
        }
    }

    /** With the line of the standard normal. */
    static QuantilePlot standard(double[] values, String title) {
        return new QuantilePlot(sorted(values), title, 0, 1);
    }

    /** With the line through the quartiles, which outliers do not move. */
    static QuantilePlot ofAnyScale(double[] values, String title) {
        double[] sorted = sorted(values);
        double[] quartiles = Quantiles.of(sorted, 0.25, 0.75);
        return new QuantilePlot(
                sorted, title, (quartiles[0] + quartiles[1]) / 2, (quartiles[1] - quartiles[0]) / (2 * normal(0.75)));
    }

    static double normal(double probability) {
        return Math.sqrt(2) * Erf.erfInv(2 * probability - 1);
    }

    /** Where a value lies across the figure; at the end, if it is beyond all. */
    double placeOf(double value) {
        int found = Arrays.binarySearch(sorted, value);
        return quantile(Math.min(sorted.length - 1, found < 0 ? -found - 1 : found));
    }

    private double quantile(int rank) {
        return normal((rank + 0.5) / sorted.length);
    }

    private static double[] sorted(double[] values) {
        return Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
    }
}
