package dev.dusky.internal.designs;

import dev.dusky.data.Column;
import dev.dusky.design.RandomTerm;
import dev.dusky.internal.text.Identifiers;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Matches the levels of new rows with those that were fitted. */
public final class Levels {
    private Levels() {}

    /**
     * Each cell's position among the known levels; a number past them for each new level; -1 where missing. Numbers
     * match by value where that is unambiguous.
     */
    public static int[] match(Column factor, List<String> known) {
        Map<String, Integer> positions = new HashMap<>();
        known.forEach(level -> positions.put(level, positions.size()));
        Map<String, String> respelt = Identifiers.respellings(factor.levels(), positions.keySet());
        int[] recoding = factor.levels().stream()
                .map(level -> respelt.getOrDefault(level, level))
                .mapToInt(level -> positions.computeIfAbsent(level, key -> positions.size()))
                .toArray();
        return Arrays.stream(factor.codes())
                .map(code -> code < 0 ? -1 : recoding[code])
                .toArray();
    }

    /** Whether all rows of each level of one term lie in a single level of another. */
    public static boolean isNested(RandomTerm inner, RandomTerm outer) {
        int[] from = inner.levelOfRows();
        int[] to = outer.levelOfRows();
        int[] parent = new int[inner.levels().size()];
        IntStream.range(0, from.length).forEach(row -> parent[from[row]] = to[row]);
        return IntStream.range(0, from.length).allMatch(row -> parent[from[row]] == to[row]);
    }
}
