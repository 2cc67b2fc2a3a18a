package dev.dusky.numerics.effects;

import dev.dusky.design.Design;
import dev.dusky.design.RandomTerm;
import dev.dusky.internal.arrays.Buckets;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.numerics.linear.Components;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The parts of a design that share no random effect, and so are independent.
 *
 * @param rows each block's rows
 * @param levels for each block and random term, its levels in the block
 */
public record Blocks(List<int[]> rows, List<int[][]> levels) {

    public static Blocks of(Design design) {
        List<RandomTerm> terms = design.randomTerms();
        int rowCount = design.rowCount();
        // The nodes are the rows, then each term's levels; a component is labelled by its first row.
        int[] firsts = new int[terms.size() + 1];
        firsts[0] = rowCount;
        IntStream.Builder from = IntStream.builder();
        IntStream.Builder to = IntStream.builder();
        for (int t = 0; t < terms.size(); t++) {
            int first = firsts[t];
            firsts[t + 1] = first + terms.get(t).levels().size();
            IntStream.range(0, rowCount).forEach(from);
            Arrays.stream(terms.get(t).levelOfRows()).forEach(level -> to.add(first + level));
            KernelCovariance.of(terms.get(t))
                    .map(KernelCovariance::places)
                    .ifPresent(places -> IntStream.range(0, places.levelCount())
                            .filter(level -> Arrays.binarySearch(places.starts(), level) < 0)
                            .forEach(level -> {
                                from.add(first + level);
                                to.add(first + level - 1);
                            }));
            terms.get(t).relationship().ifPresent(related -> {
                Arrays.stream(related.rows()).forEach(level -> from.add(first + level));
                Arrays.stream(related.columns()).forEach(level -> to.add(first + level));
            });
        }
        Buckets components = Buckets.of(
                Components.label(
                        firsts[terms.size()], from.build().toArray(), to.build().toArray()),
                firsts[terms.size()]);
        List<int[]> members = IntStream.range(0, components.count())
                .filter(label -> components.starts()[label] < components.starts()[label + 1])
                .mapToObj(components::bucket)
                .toList();
        return new Blocks(
                members.stream().map(nodes -> between(nodes, 0, rowCount)).toList(),
                members.stream()
                        .map(nodes -> IntStream.range(0, terms.size())
                                .mapToObj(t -> between(nodes, firsts[t], firsts[t + 1]))
                                .toArray(int[][]::new))
                        .toList());
    }

    private static int[] between(int[] nodes, int from, int to) {
        return Arrays.stream(nodes)
                .filter(node -> node >= from && node < to)
                .map(node -> node - from)
                .toArray();
    }
}
