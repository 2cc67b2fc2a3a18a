package dev.dusky.inference;

import dev.dusky.data.Table;
import dev.dusky.fit.Warning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which fixed factors are nested in which, by the two signs that R's emmeans goes by: each level of one occurs with a
 * single level of the other, or the formula has it only in terms with the other. Neither needs the data.
 */
final class Nesting {
    private final int rowCount;
    /** The rows of the grid whose levels may occur together. */
    private final int[] possible;

    private final Map<String, int[]> codes = new LinkedHashMap<>();
    private final Map<String, Set<String>> parents = new HashMap<>();

    /**
     * Finds the nests among the factors of a full grid.
     *
     * @param terms the predictors in each fixed term
     * @param unobserved the rows whose levels do not occur together
     */
    Nesting(Table grid, List<String> factors, List<Set<String>> terms, BitSet unobserved) {
        rowCount = grid.rowCount();
        possible =
                IntStream.range(0, rowCount).filter(row -> !unobserved.get(row)).toArray();
        factors.forEach(name -> codes.put(name, grid.column(name).asFactor().codes()));
        boolean complete = unobserved.isEmpty();
        // Every level is in the data. One that seems not to be is confounded with strata, which is no nesting.
        if (complete
                || factors.stream()
                        .allMatch(name -> combinations(List.of(name))
                                == grid.column(name).asFactor().levels().size())) {
            link(factors, (inner, outer) -> accompanies(outer, inner, terms) && !accompanies(inner, outer, terms));
            link(
                    factors,
                    (inner, outer) -> !complete && combinations(List.of(inner, outer)) == combinations(List.of(inner)));
        }
    }

    /** The factors, each after those that it is nested in, since its levels mean nothing outside them. */
    List<String> withNests(List<String> factors) {
        return factors.stream()
                .flatMap(name -> Stream.concat(
                        withNests(nests(name)).stream().filter(outer -> !factors.contains(outer)), Stream.of(name)))
                .distinct()
                .toList();
    }

    /**
     * Each row's weight: the levels within a nest share its weight equally, and a combination that does not exist has
     * none.
     *
     * @param by the factors that are not averaged over
     * @param chosen the rows that have the levels asked for
     */
    double[] weights(List<String> by, BitSet chosen) {
        double[] weights = new double[rowCount];
        chosen.stream().forEach(row -> weights[row] = 1);
        for (String name : parents.keySet().stream().sorted().toList()) {
            List<String> nests = nests(name);
            int[] own = codes(name);
            Map<List<Integer>, Set<Integer>> members = new HashMap<>();
            for (int row : possible) {
                Set<Integer> present = members.computeIfAbsent(levels(nests, row), key -> new HashSet<>());
                if (chosen.get(row)) {
                    present.add(own[row]);
                }
            }
            for (int row = 0; row < rowCount; row++) {
                Set<Integer> present = members.get(levels(nests, row));
                if (present != null) {
                    weights[row] *= present.contains(own[row]) ? 1.0 / present.size() : 0;
                } else if (by.contains(name)) {
                    weights[row] = 0;
                }
                // Otherwise the nest is an empty cell of crossed factors. It stays, and is found inestimable.
            }
        }
        return weights;
    }

    Optional<Warning> note() {
        return parents.isEmpty()
                ? Optional.empty()
                : Optional.of(new Warning(
                        "nested-factors",
                        codes.keySet().stream()
                                        .filter(parents::containsKey)
                                        .map(name -> "'" + name + "' is nested in '"
                                                + String.join("' and '", nests(name)) + "'")
                                        .collect(Collectors.joining("; "))
                                + ". Means average within each nest first, over the combinations that exist."));
    }

    /** Of two factors that match one to one, the later is nested in the earlier. */
    private void link(List<String> factors, BiPredicate<String, String> isNested) {
        for (String outer : factors) {
            for (String inner : factors) {
                if (!inner.equals(outer) && !nests(outer).contains(inner) && isNested.test(inner, outer)) {
                    parents.computeIfAbsent(inner, key -> new HashSet<>()).add(outer);
                }
            }
        }
    }

    /** All the factors that one is nested in, directly or not. */
    private List<String> nests(String name) {
        List<String> found = new ArrayList<>(List.of(name));
        for (int i = 0; i < found.size(); i++) {
            parents.getOrDefault(found.get(i), Set.of()).stream()
                    .filter(outer -> !found.contains(outer))
                    .forEach(found::add);
        }
        return codes.keySet().stream()
                .filter(outer -> !outer.equals(name) && found.contains(outer))
                .toList();
    }

    /** Whether every term that has the second has the first. */
    private static boolean accompanies(String first, String second, List<Set<String>> terms) {
        return terms.stream().allMatch(term -> term.contains(first) || !term.contains(second));
    }

    private long combinations(List<String> factors) {
        return Arrays.stream(possible)
                .mapToObj(row -> levels(factors, row))
                .distinct()
                .count();
    }

    private List<Integer> levels(List<String> factors, int row) {
        return factors.stream().map(name -> codes(name)[row]).toList();
    }

    private int[] codes(String name) {
        return Objects.requireNonNull(codes.get(name));
    }
}
