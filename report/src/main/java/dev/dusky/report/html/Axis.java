package dev.dusky.report.html;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A range of values with round tick marks. */
record Axis(double low, double high) {
    /** The range of the finite values, with a margin. */
    static Axis around(DoubleStream values) {
        DoubleSummaryStatistics range = values.filter(Double::isFinite).summaryStatistics();
        if (range.getCount() == 0) {
            return new Axis(-1, 1);
        }
        double margin = range.getMax() > range.getMin()
                ? 0.05 * (range.getMax() - range.getMin())
                : Math.max(0.5, 0.1 * Math.abs(range.getMax()));
        return new Axis(range.getMin() - margin, range.getMax() + margin);
    }

    static Axis around(double[]... values) {
        return around(Arrays.stream(values).flatMapToDouble(Arrays::stream));
    }

    /** How far along a value lies, from 0 to 1; a value beyond the range is put at its end. */
    double share(double value) {
        return Math.max(0, Math.min(1, (value - low) / (high - low)));
    }

    double[] ticks() {
        double power = Math.pow(10, Math.floor(Math.log10((high - low) / 5)));
        double step = power
                * DoubleStream.of(1, 2, 5, 10)
                        .filter(multiple -> (high - low) / (multiple * power) <= 6)
                        .findFirst()
                        .orElse(10);
        return IntStream.rangeClosed(0, 6)
                .mapToDouble(i -> (Math.ceil(low / step) + i) * step)
                .filter(tick -> tick <= high)
                .toArray();
    }

    static String label(double tick) {
        BigDecimal rounded = new BigDecimal(tick).round(new MathContext(8)).stripTrailingZeros();
        return rounded.toPlainString().length() > 8 ? rounded.toString() : rounded.toPlainString();
    }
}
