package dev.dusky.report.content;

import dev.dusky.fit.Fit;
import dev.dusky.internal.designs.CovarianceMeaning;
import java.util.Locale;
import java.util.regex.Pattern;

/** Words that every format shares. */
public final class Wording {
    private static final Pattern CONTROL = Pattern.compile("\\p{Cntrl}");

    private Wording() {}

    /** Keeps a label's line ends and escape codes from acting on a terminal or breaking a row. */
    public static String printable(String text) {
        return CONTROL.matcher(text).replaceAll(" ");
    }

    /** A constant's name in lower case, with this between its words. */
    public static String of(Enum<?> constant, char space) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', space);
    }

    public static String capitalised(String text) {
        return text.isEmpty() ? text : Character.toUpperCase(text.charAt(0)) + text.substring(1);
    }

    /** A heading over variances, with what they are if they are not the effects' own. */
    public static String qualified(String heading, Fit fit) {
        return CovarianceMeaning.qualify(fit.effectsDistribution(), heading);
    }
}
