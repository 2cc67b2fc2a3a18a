package dev.dusky.internal.text;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Matches identifiers that two files spell differently, as pandas writes 1.0 for 1, R writes 1e+05 for 100000 and a
 * spreadsheet writes 7 for 007.
 */
public final class Identifiers {
    /** Longer text is no identifier, and a longer exponent is no number. */
    private static final Pattern NUMBER =
            Pattern.compile("[-+]?(\\d{1,60}\\.?\\d{0,60}|\\.\\d{1,60})([eE][-+]?\\d{1,3})?");

    private static final Pattern FLOATING = Pattern.compile("\\d\\.0+($|:)|[eE]\\+");

    private Identifiers() {}

    /**
     * The known spelling of each label that has none of its own and equals exactly one in value. Two labels of one
     * value, such as 007 and 7, show that spelling matters, unless the odd one is a whole number in floating point.
     */
    public static Map<String, String> respellings(Collection<String> labels, Collection<String> known) {
        Set<String> exact = new HashSet<>(known);
        if (exact.containsAll(labels)) {
            return Map.of();
        }
        Map<String, List<String>> knownByValue = exact.stream().collect(Collectors.groupingBy(Identifiers::value));
        Map<String, Long> plainSpellings = labels.stream()
                .distinct()
                .filter(label -> !isFloating(label))
                .collect(Collectors.groupingBy(Identifiers::value, Collectors.counting()));
        Map<String, String> found = new HashMap<>();
        for (String label : labels) {
            List<String> equal = exact.contains(label) ? List.of() : knownByValue.getOrDefault(value(label), List.of());
            if (equal.size() == 1 && (isFloating(label) || plainSpellings.getOrDefault(value(label), 0L) == 1)) {
                found.put(label, equal.get(0));
            }
        }
        return found;
    }

    /** One spelling for each value, with every digit. The parts of a nested group's label count one by one. */
    public static String value(String label) {
        return Stream.of(label.split(":", -1))
                .map(part -> NUMBER.matcher(part).matches()
                        ? new BigDecimal(part).stripTrailingZeros().toString()
                        : part)
                .collect(Collectors.joining(":"));
    }

    private static boolean isFloating(String label) {
        return FLOATING.matcher(label).find();
    }
}
