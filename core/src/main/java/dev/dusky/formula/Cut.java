package dev.dusky.formula;

import dev.dusky.data.Column;
import dev.dusky.internal.arrays.Quantiles;
import dev.dusky.internal.text.Names;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** {@code cut()}: the interval in which a number lies, under R's labels. Outside them all it is missing, as in R. */
final class Cut {
    private static final int USUAL_DIGITS = 3;
    private static final int MOST_DIGITS = 17;

    private Cut() {}

    static Column apply(Arguments given) {
        double[] values = given.numbers("x");
        double[] breaks = given.learn(length -> length >= 2, () -> breaks(given, values));
        boolean right = given.flag("right", true);
        boolean closed = given.flag("include.lowest", false);
        int last = breaks.length - 2;
        int[] intervals = Arrays.stream(values)
                .mapToInt(value -> {
                    if (closed && value == breaks[right ? 0 : last + 1]) {
                        return right ? 0 : last;
                    }
                    int interval = Quantiles.countBelow(breaks, right ? value : Math.nextUp(value)) - 1;
                    return interval > last ? -1 : interval;
                })
                .toArray();
        if (given.truth("labels").equals(Optional.of(false))) {
            return Column.numeric(
                    "",
                    Arrays.stream(intervals)
                            .mapToDouble(interval -> interval < 0 ? Double.NaN : interval + 1)
                            .toArray());
        }
        List<String> labels = given.has("labels")
                ? given.labels("labels")
                : labels(breaks, given.count("dig.lab", USUAL_DIGITS, MOST_DIGITS), right, closed);
        if (labels.size() != last + 1) {
            throw given.error("There are " + labels.size() + " labels for " + (last + 1) + " intervals.");
        }
        Column factor = Factors.of(labels, intervals);
        return given.flag("ordered_result", false) ? factor.asOrdered() : factor;
    }

    /** One number asks for so many equal intervals, whose ends are moved out by a thousandth of the range. */
    private static double[] breaks(Arguments given, double[] values) {
        double[] breaks = Arrays.stream(given.list("breaks")).sorted().toArray();
        if (breaks.length == 1) {
            int count = given.count("breaks", 2, FormulaLimits.LISTED_VALUES);
            DoubleSummaryStatistics range = Arrays.stream(given.present(values)).summaryStatistics();
            double width = range.getMax() - range.getMin();
            breaks = IntStream.rangeClosed(0, count)
                    .mapToDouble(k -> range.getMin() + k * (width / count))
                    .toArray();
            breaks[0] -= width / 1000;
            breaks[count] = range.getMax() + width / 1000;
        }
        for (int k = 1; k < breaks.length; k++) {
            if (!(breaks[k] > breaks[k - 1])) {
                throw given.error("The breaks must all differ, but " + Names.number(breaks[k]) + " does not.");
            }
        }
        return breaks;
    }

    private static List<String> labels(double[] breaks, int digits, boolean right, boolean closed) {
        // R pads Inf to the width of -Inf.
        String infinity = Double.isInfinite(breaks[0]) ? " Inf" : "Inf";
        List<String> ends = Arrays.stream(breaks)
                .mapToObj(end -> Double.isFinite(end) ? rounded(end, digits) : end < 0 ? "-Inf" : infinity)
                .toList();
        if (Set.copyOf(ends).size() < ends.size()) {
            return labels(breaks, digits + 1, right, closed);
        }
        return IntStream.range(1, ends.size())
                .mapToObj(k -> (!right || (closed && k == 1) ? "[" : "(") + ends.get(k - 1) + "," + ends.get(k)
                        + (right || (closed && k == ends.size() - 1) ? "]" : ")"))
                .toList();
    }

    /** As C's %g. */
    private static String rounded(double value, int digits) {
        BigDecimal decimal = new BigDecimal(value)
                .round(new MathContext(digits, RoundingMode.HALF_EVEN))
                .stripTrailingZeros();
        int exponent = decimal.precision() - decimal.scale() - 1;
        return exponent < -4 || exponent >= digits
                ? decimal.movePointLeft(exponent).stripTrailingZeros().toPlainString()
                        + String.format(Locale.ROOT, "e%+03d", exponent)
                : decimal.toPlainString();
    }
}
