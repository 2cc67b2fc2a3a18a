package dev.dusky.mcml;

import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.quadrature.MixedGroup;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Where the effects of a group with t or mixture effects lie among all effects.
 *
 * @param effects by level, the places of its effects in all the group's terms
 * @param shifted the whitened effects that a shift of 1 gives, over all effects
 * @param nested the places of the effects of other terms whose rows all have one level of this group
 * @param owners that level for each of them
 */
record MixedLevels(MixedGroup group, int[] levelOfRows, int[][] effects, double[] shifted, int[] nested, int[] owners) {
    /** The groups with the fewest levels come first, so that none is nested in a later one. */
    static List<MixedLevels> of(Workspace workspace) {
        List<TermBlock> terms = workspace.random.terms();
        List<MixedGroup> groups = MixedGroup.of(workspace.design).stream()
                .sorted(Comparator.comparingInt(group -> terms.get(group.terms().get(0)).levelCount))
                .toList();
        Set<Integer> taken = new HashSet<>();
        List<MixedLevels> all = new ArrayList<>();
        for (MixedGroup group : groups) {
            taken.addAll(group.terms());
            all.add(of(
                    group,
                    terms,
                    IntStream.range(0, terms.size())
                            .filter(t -> !taken.contains(t))
                            .mapToObj(terms::get)
                            .toList()));
        }
        return all;
    }

    private static MixedLevels of(MixedGroup group, List<TermBlock> terms, List<TermBlock> others) {
        TermBlock first = terms.get(group.terms().get(0));
        int[][] effects = IntStream.range(0, first.levelCount)
                .mapToObj(level -> group.terms().stream()
                        .map(terms::get)
                        .flatMapToInt(term -> places(term, level))
                        .toArray())
                .toArray(int[][]::new);
        double[] shifted = new double
                [terms.stream().mapToInt(term -> term.width * term.levelCount).sum()];
        if (group.shiftedTerm() >= 0) {
            TermBlock term = terms.get(group.shiftedTerm());
            IntStream.range(0, term.width * term.levelCount)
                    .forEach(at -> shifted[term.offset + at] = term.triangle[at % term.width][group.shiftedColumn()]);
        }
        IntStream.Builder nested = IntStream.builder();
        IntStream.Builder owners = IntStream.builder();
        for (TermBlock term : others) {
            int[] owner = new int[term.levelCount];
            IntStream.range(0, first.levelOfRows.length)
                    .forEach(row -> owner[term.levelOfRows[row]] = first.levelOfRows[row]);
            if (term.precision == null
                    && IntStream.range(0, first.levelOfRows.length)
                            .allMatch(row -> owner[term.levelOfRows[row]] == first.levelOfRows[row])) {
                IntStream.range(0, term.width * term.levelCount).forEach(at -> {
                    nested.add(term.offset + at);
                    owners.add(owner[at / term.width]);
                });
            }
        }
        return new MixedLevels(
                group,
                first.levelOfRows,
                effects,
                shifted,
                nested.build().toArray(),
                owners.build().toArray());
    }

    private static IntStream places(TermBlock term, int level) {
        return IntStream.range(0, term.width).map(c -> term.offset + level * term.width + c);
    }

    int levelCount() {
        return effects.length;
    }

    int width() {
        return effects[0].length;
    }

    /** Zeroes all but the nested effects. */
    double[] onlyNested(double[] vector) {
        double[] restricted = new double[vector.length];
        for (int effect : nested) {
            restricted[effect] = vector[effect];
        }
        return restricted;
    }
}
