package dev.dusky.design;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.internal.resources.Lazy;
import dev.dusky.internal.text.Decimals;
import dev.dusky.internal.text.Identifiers;
import dev.dusky.internal.text.Names;
import dev.dusky.internal.text.TextCells;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Builds the inverse of the additive relationship matrix by Henderson's (1976) rules, with inbreeding by the method of
 * Meuwissen and Luo (1992).
 */
final class Pedigree {
    private static final Logger LOG = LoggerFactory.getLogger(Pedigree.class);
    private static final int UNKNOWN = -1;

    private final Map<String, List<String>> parentNames = new LinkedHashMap<>();
    /** The individuals, each after its parents. */
    private final Map<String, Integer> positions = new LinkedHashMap<>();

    Pedigree(Table table) {
        if (table.columnNames().size() < 3 || table.rowCount() == 0) {
            throw new InputException(
                    Code.DATA, "A pedigree needs rows with three columns: the individual and its two parents.");
        }
        List<Column> columns =
                table.columnNames().subList(0, 3).stream().map(table::column).toList();
        Set<String> individuals = Set.copyOf(columns.get(0).asFactor().levels());
        Set<String> known = new HashSet<>(individuals);
        Set<String> selfed = new HashSet<>();
        Map<String, String> firstParents = parents(columns.get(1), known);
        Map<String, String> secondParents = parents(columns.get(2), known);
        for (int row = 0; row < table.rowCount(); row++) {
            String name = columns.get(0).cell(row);
            if (name == null || name.matches("0(\\.0+)?")) {
                throw new InputException(
                        Code.DATA,
                        "Row " + table.rowNumber(row)
                                + " of the pedigree names no individual: it is missing, or 0, which "
                                + "stands for an unknown parent.");
            }
            List<String> parents = Stream.of(
                            firstParents.get(columns.get(1).cell(row)),
                            secondParents.get(columns.get(2).cell(row)))
                    .filter(Objects::nonNull)
                    .toList();
            if (parents.size() == 2
                    && parents.get(0).equals(parents.get(1))
                    && !individuals.contains(parents.get(0))
                    && selfed.add(parents.get(0))
                    && selfed.size() == 1) {
                LOG.warn(
                        "In the pedigree, '{}' has no row and is both parents of '{}', which was taken for"
                                + " selfing. Write an unknown parent as 0.",
                        parents.get(0),
                        name);
            }
            List<String> earlier = parentNames.put(name, parents);
            if (earlier != null && !earlier.equals(parents)) {
                throw new InputException(
                        Code.DATA,
                        "The pedigree gives '" + name + "' other parents in row " + table.rowNumber(row)
                                + " than in an earlier row.");
            }
        }
        parentNames.keySet().forEach(this::placeWithAncestors);
    }

    /** The individual that each cell of a column of parents names, but for unknown ones. Founders become known. */
    private static Map<String, String> parents(Column column, Set<String> known) {
        List<String> labels = column.asFactor().levels();
        Map<String, String> respelt = Identifiers.respellings(labels, known);
        Supplier<Map<String, List<String>>> byValue =
                new Lazy<>(() -> known.stream().sorted().collect(Collectors.groupingBy(Identifiers::value)));
        Map<String, String> names = new HashMap<>();
        for (String label : labels) {
            String name = respelt.getOrDefault(label, label);
            if (!known.contains(name)) {
                // With no row of its own, a code such as NULL or -999 would be one ancestor of every founder.
                if (Decimals.parse(name) <= 0 || TextCells.isPlaceholder(name)) {
                    continue;
                }
                List<String> equal = byValue.get().getOrDefault(Identifiers.value(name), List.of());
                if (equal.size() > 1) {
                    throw new InputException(
                            Code.DATA,
                            "The pedigree's parent '" + name + "' could be any of " + Names.list(equal)
                                    + ". Spell it as its own row does.");
                }
            }
            names.put(label, name);
        }
        known.addAll(names.values());
        return names;
    }

    Relationship toRelationship() {
        List<String> names = List.copyOf(positions.keySet());
        int[][] parents = names.stream()
                .map(name -> parentsOf(name).stream()
                        .mapToInt(parent -> positions.getOrDefault(parent, UNKNOWN))
                        .toArray())
                .toArray(int[][]::new);
        double[] mendelian = mendelianVariances(parents);
        long size = names.size();
        Map<Long, Double> entries = new TreeMap<>();
        for (int child = 0; child < size; child++) {
            // Each individual adds v v' / d, where v is 1 for itself and -1/2 for each parent.
            int[] family = IntStream.concat(IntStream.of(child), Arrays.stream(parents[child]))
                    .toArray();
            for (int i = 0; i < family.length; i++) {
                for (int j = 0; j < family.length; j++) {
                    if (family[i] >= family[j]) {
                        entries.merge(
                                family[i] * size + family[j],
                                (i == 0 ? 1 : -0.5) * (j == 0 ? 1 : -0.5) / mendelian[child],
                                Double::sum);
                    }
                }
            }
        }
        return new Relationship(
                names,
                entries.keySet().stream().mapToInt(key -> (int) (key / size)).toArray(),
                entries.keySet().stream().mapToInt(key -> (int) (key % size)).toArray(),
                entries.values().stream().mapToDouble(value -> value).toArray(),
                true);
    }

    private List<String> parentsOf(String name) {
        return parentNames.getOrDefault(name, List.of());
    }

    /** Depth first, without recursion: a pedigree may be thousands of generations deep. */
    private void placeWithAncestors(String start) {
        Deque<String> line = new ArrayDeque<>(List.of(start));
        Set<String> onLine = new HashSet<>(line);
        while (!positions.containsKey(start)) {
            String name = line.element();
            Optional<String> waiting = parentsOf(name).stream()
                    .filter(parent -> !positions.containsKey(parent))
                    .findFirst();
            if (waiting.isEmpty()) {
                positions.put(line.pop(), positions.size());
            } else if (onLine.add(waiting.get())) {
                line.push(waiting.get());
            } else {
                throw new InputException(
                        Code.DATA,
                        "The pedigree has a cycle: '" + waiting.get() + "' is its own ancestor, as a parent of '" + name
                                + "'.");
            }
        }
    }

    /** The variance of each individual about the mean of its parents. */
    private static double[] mendelianVariances(int[][] parents) {
        double[] variances = new double[parents.length];
        double[] selfRelationships = new double[parents.length];
        double[] shares = new double[parents.length];
        BitSet ancestors = new BitSet(parents.length);
        for (int child = 0; child < parents.length; child++) {
            variances[child] = 1
                    - Arrays.stream(parents[child])
                            .mapToDouble(parent -> selfRelationships[parent] / 4)
                            .sum();
            if (parents[child].length < 2 || (child > 0 && Arrays.equals(parents[child], parents[child - 1]))) {
                selfRelationships[child] = parents[child].length < 2 ? 1 : selfRelationships[child - 1];
                continue;
            }
            shares[child] = 1;
            for (int ancestor = child; ancestor >= 0; ancestor = ancestors.previousSetBit(ancestor - 1)) {
                for (int parent : parents[ancestor]) {
                    shares[parent] += shares[ancestor] / 2;
                    ancestors.set(parent);
                }
                selfRelationships[child] += shares[ancestor] * shares[ancestor] * variances[ancestor];
                shares[ancestor] = 0;
            }
            ancestors.clear();
        }
        // Endless selfing would leave no variance at all, and no inverse.
        return Arrays.stream(variances)
                .map(variance -> Math.max(variance, 1e-8))
                .toArray();
    }
}
