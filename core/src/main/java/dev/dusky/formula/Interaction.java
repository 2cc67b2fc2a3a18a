package dev.dusky.formula;

import dev.dusky.data.Column;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** {@code interaction()}: the combinations of some factors, with the first varying fastest. */
final class Interaction {
    private Interaction() {}

    static Column apply(Arguments given) {
        List<Column> factors = given.rest.stream()
                .map(given.evaluator::column)
                .map(Factors::byValue)
                .toList();
        String separator = given.label("sep", ".");
        boolean isLexical = given.flag("lex.order", false);
        boolean drops = given.flag("drop", false);
        return factors.stream()
                .reduce((first, second) -> combine(given, first, second, separator, isLexical, drops))
                .orElseThrow();
    }

    private static Column combine(
            Arguments given, Column first, Column second, String separator, boolean isLexical, boolean drops) {
        int[] slow = (isLexical ? first : second).codes();
        int[] fast = (isLexical ? second : first).codes();
        long width = (isLexical ? second : first).levels().size();
        long[] keys = IntStream.range(0, slow.length)
                .mapToLong(row -> Math.min(slow[row], fast[row]) < 0 ? -1 : slow[row] * width + fast[row])
                .toArray();
        long count = (long) first.levels().size() * second.levels().size();
        // Unused combinations matter only to their neighbours' positions, which nobody asks of so many.
        long[] kept = drops || count > FormulaLimits.LISTED_VALUES
                ? Arrays.stream(keys)
                        .filter(key -> key >= 0)
                        .sorted()
                        .distinct()
                        .toArray()
                : LongStream.range(0, count).toArray();
        List<String> labels = Arrays.stream(kept)
                .mapToObj(key -> first.levels().get((int) (isLexical ? key / width : key % width))
                        + separator
                        + second.levels().get((int) (isLexical ? key % width : key / width)))
                .toList();
        int[] codes = Arrays.stream(keys)
                .mapToInt(key -> key < 0 ? -1 : Arrays.binarySearch(kept, key))
                .toArray();
        Set<String> seen = new HashSet<>();
        Arrays.stream(codes)
                .filter(code -> code >= 0)
                .distinct()
                .mapToObj(labels::get)
                .filter(label -> !seen.add(label))
                .findFirst()
                .ifPresent(label -> {
                    throw given.error("Two combinations are both written '" + label
                            + "'. Give another separator, as in sep = \"_\".");
                });
        return Factors.of(labels, codes);
    }
}
