package dev.dusky.covariance;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.TermColumns;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What the structures over ordered occasions need of a term. */
final class Occasions {
    private static final Pattern NUMBERED = Pattern.compile("(.*?)(-?\\d+(?:\\.\\d+)?)");

    private Occasions() {}

    static void require(String structure, TermColumns columns) {
        List<String> names = columns.names();
        if (names.size() < 2 || names.contains("(Intercept)")) {
            throw new InputException(
                    Code.FORMULA,
                    structure + " needs one coefficient for each occasion and no intercept, as in " + structure
                            + "(0 + factor(time) | group), not " + columns.label() + ".");
        }
        for (int j = 1; j < names.size(); j++) {
            Matcher before = NUMBERED.matcher(names.get(j - 1));
            Matcher after = NUMBERED.matcher(names.get(j));
            // Sorted as text, week10 comes before week2.
            if (before.matches()
                    && after.matches()
                    && before.group(1).equals(after.group(1))
                    && names.get(j - 1).compareTo(names.get(j)) < 0
                    && Math.abs(Double.parseDouble(before.group(2))) > Math.abs(Double.parseDouble(after.group(2)))
                    && !before.group(2).startsWith("-")) {
                throw new InputException(
                        Code.FORMULA,
                        "In " + structure + columns.label() + ", '" + names.get(j - 1)
                                + "' comes before '" + names.get(j)
                                + "'. Give the order of the occasions with factor(time, levels = c(...)).");
            }
        }
    }

    /** The common standard deviation at which independent coefficients add a variance of 1 to a typical row. */
    static double unit(TermColumns columns) {
        return 1
                / Math.sqrt(Arrays.stream(columns.scales())
                        .map(scale -> scale * scale)
                        .sum());
    }

    /** The places of the coefficients that have data. */
    static int[] observed(TermColumns columns) {
        double[] scales = columns.scales();
        return IntStream.range(0, scales.length).filter(j -> scales[j] > 0).toArray();
    }

    /** As {@link #observed}, for a term that must be over ordered occasions of which some can be correlated. */
    static int[] requireObserved(String structure, TermColumns columns) {
        require(structure, columns);
        int[] observed = observed(columns);
        if (observed.length < 2) {
            throw new InputException(
                    Code.FORMULA, structure + columns.label() + " needs data at two occasions or more.");
        }
        return observed;
    }
}
