package dev.dusky.io;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One column's cells as they are read. Each distinct text is kept once. */
final class Cells {
    private static final Set<String> MISSING = Set.of("", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", ".");

    private final Map<String, Integer> distinct = new LinkedHashMap<>();
    private final IntStream.Builder codes = IntStream.builder();

    void add(String cell) {
        codes.add(distinct.computeIfAbsent(cell, text -> distinct.size()));
    }

    /** The distinct cells that are not missing. */
    Stream<String> present() {
        return distinct.keySet().stream().filter(cell -> !MISSING.contains(cell));
    }

    /** Every cell after a translation, and null where it is missing. May be called once. */
    @Nullable
    String[] toArray(UnaryOperator<String> translation) {
        @Nullable String[] translated = new String[distinct.size()];
        distinct.forEach((cell, code) -> translated[code] = MISSING.contains(cell) ? null : translation.apply(cell));
        return codes.build().mapToObj(code -> translated[code]).toArray(String[]::new);
    }
}
