package dev.dusky.report.content;

import dev.dusky.internal.text.Names;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;

/** Rounds numbers for people, alike in every locale. */
public final class Numbers {
    private static final int DIGITS = 4;

    private Numbers() {}

    public static String fixed(double value, int places) {
        String text = String.format(Locale.ROOT, "%." + places + "f", value);
        return text.matches("-[0.]*") ? text.substring(1) : text;
    }

    /** Four significant digits. */
    public static String rounded(double value) {
        return value == Math.rint(value) && Math.abs(value) < 1e9
                ? Names.number(value)
                : like(DoubleStream.of(value)).apply(value);
    }

    /**
     * A format that gives a set of numbers the same decimal places, so that their points line up: four digits for a
     * typical one and two for the smallest, or scientific notation for one that is out of range.
     */
    public static DoubleFunction<String> like(DoubleStream values) {
        double[] sizes = values.map(Math::abs)
                .filter(size -> size >= 1e-5 && size < 1e9)
                .sorted()
                .toArray();
        int places =
                sizes.length == 0 ? 0 : Math.max(placesFor(sizes[sizes.length / 2], DIGITS), placesFor(sizes[0], 2));
        return value -> {
            if (!Double.isFinite(value)) {
                return Double.isNaN(value) ? "-" : Names.number(value);
            }
            return value == 0 || (Math.abs(value) >= 1e-5 && Math.abs(value) < 1e9)
                    ? fixed(value, places)
                    : String.format(Locale.ROOT, "%.3e", value);
        };
    }

    public static String probability(double value) {
        if (value < 1e-16) {
            return "<1e-16";
        }
        return value < 1e-4 ? String.format(Locale.ROOT, "%.1e", value) : fixed(value, 4);
    }

    private static int placesFor(double size, int digits) {
        return Math.max(0, digits - 1 - (int) Math.floor(Math.log10(size)));
    }
}
