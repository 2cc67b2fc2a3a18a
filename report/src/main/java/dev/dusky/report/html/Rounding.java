package dev.dusky.report.html;

import dev.dusky.internal.text.Names;
import dev.dusky.report.content.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.stream.DoubleStream;

/** The page's one rounding. It depends on the number alone, so a number reads the same wherever it stands. */
final class Rounding {
    static final String DESCRIPTION = "Estimates have four significant digits, and log-likelihoods two decimals.";

    private Rounding() {}

    /** Empty for NaN. */
    static String number(double value) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "" : value > 0 ? "\u221e" : "-\u221e";
        }
        // Rounded first, since 9.99996 has a digit more before the point than it seems to.
        double size = new BigDecimal(value).round(new MathContext(4)).doubleValue();
        return Numbers.like(DoubleStream.of(size)).apply(value);
    }

    /** For what is mostly a count, such as degrees of freedom. */
    static String wholeOrNumber(double value) {
        return value == Math.rint(value) && Math.abs(value) < 1e9 ? Names.number(value) : number(value);
    }

    /** A log-likelihood or an information criterion, of which only differences matter. */
    static String criterion(double value) {
        return Double.isFinite(value) ? Numbers.fixed(value, 2) : number(value);
    }

    static String probability(double value) {
        return Double.isNaN(value) ? "" : Numbers.probability(value);
    }

    static String count(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    /** A level such as 0.95, as 95%. */
    static String percent(double level) {
        return Names.number(100 * level) + "%";
    }
}
