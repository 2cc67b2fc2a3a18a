package dev.dusky.internal.text;

import dev.dusky.design.RandomTerm;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Wording for messages about names that the user typed. */
public final class Names {
    private static final int MOST_LISTED = 12;

    private Names() {}

    /** Says that {@code name} is unknown, and suggests the nearest known name or else lists them. */
    public static String unknown(String kind, String name, Collection<String> known) {
        String start = "There is no " + kind + " '" + name + "'.";
        if (known.isEmpty()) {
            return start;
        }
        return nearest(name, known)
                .map(near -> start + " Did you mean '" + near + "'?")
                .orElseGet(() -> start + " Choose from: " + list(known) + ".");
    }

    /** Joins the first dozen names and counts the rest. */
    public static String list(Collection<String> names) {
        String shown = names.stream().limit(MOST_LISTED).collect(Collectors.joining(", "));
        return names.size() > MOST_LISTED ? shown + " and " + (names.size() - MOST_LISTED) + " more" : shown;
    }

    /** Lists the terms' groups, each once and in quotes. */
    public static String groups(List<RandomTerm> terms) {
        return list(
                terms.stream().map(term -> "'" + term.group() + "'").distinct().toList());
    }

    /** Writes a number as R labels it: at most 15 significant digits and no trailing zeros. */
    public static String number(double value) {
        if (value == Math.rint(value) && Math.abs(value) < 1e15) {
            return Long.toString((long) value);
        }
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "NaN" : value > 0 ? "Inf" : "-Inf";
        }
        BigDecimal rounded = new BigDecimal(value).round(new MathContext(15)).stripTrailingZeros();
        return Math.abs(value) < 1e-9 || Math.abs(value) >= 1e21 ? rounded.toString() : rounded.toPlainString();
    }

    /** The known name that was most likely meant, if any is near. */
    public static Optional<String> nearest(String name, Collection<String> known) {
        String typed = name.toLowerCase(Locale.ROOT);
        ToIntFunction<String> distance = other -> editDistance(typed, other.toLowerCase(Locale.ROOT));
        return known.stream()
                .min(Comparator.comparingInt(distance).thenComparingInt(other -> editDistance(name, other)))
                .filter(near ->
                        distance.applyAsInt(near) <= Math.min(name.length() - 1, Math.max(2, name.length() / 3)));
    }

    private static int editDistance(String from, String to) {
        int[] previous = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 1; i <= from.length(); i++) {
            int[] current = new int[to.length() + 1];
            current[0] = i;
            for (int j = 1; j <= to.length(); j++) {
                int substitution = previous[j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                current[j] = Math.min(substitution, Math.min(previous[j], current[j - 1]) + 1);
            }
            previous = current;
        }
        return previous[to.length()];
    }

    /** A name, with as many primes as set it apart from those that are taken. */
    public static String unused(String wanted, Set<String> taken) {
        String name = wanted;
        while (taken.contains(name)) {
            name += "'";
        }
        return name;
    }

    /** An input column's name beside result columns: a longer one if a result would hide it. */
    public static String besideResults(String name, Collection<String> inputs, Collection<String> results) {
        String kept = name;
        while (results.contains(kept) || (!kept.equals(name) && inputs.contains(kept))) {
            kept += "_input";
        }
        return kept;
    }
}
