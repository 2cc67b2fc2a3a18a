package dev.dusky.hierarchical;

import dev.dusky.design.Design;
import dev.dusky.design.RandomTerm;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Numbers the effects, and says which of them each row has. */
final class EffectIndex {
    final int size;
    /** By row and then component. */
    final int[][] ofRows;

    private final List<int[]> components;
    /** An effect's key is its component, then its level of each of that component's terms. */
    private final Map<List<Integer>, Integer> numbers = new HashMap<>();

    EffectIndex(Design design, List<int[]> components) {
        this.components = components;
        int[][] levels =
                design.randomTerms().stream().map(RandomTerm::levelOfRows).toArray(int[][]::new);
        ofRows = new int[design.rowCount()][components.size()];
        for (int row = 0; row < ofRows.length; row++) {
            int at = row;
            for (int c = 0; c < components.size(); c++) {
                ofRows[row][c] = numbers.computeIfAbsent(key(c, term -> levels[term][at]), key -> numbers.size());
            }
        }
        size = numbers.size();
    }

    List<Integer> key(int component, IntUnaryOperator levelOfTerm) {
        return IntStream.concat(
                        IntStream.of(component),
                        Arrays.stream(components.get(component)).map(levelOfTerm))
                .boxed()
                .toList();
    }

    /** An effect's number; negative if no fitted row has it. */
    int find(List<Integer> key) {
        return numbers.getOrDefault(key, -1);
    }
}
