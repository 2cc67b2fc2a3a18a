package dev.dusky.laplace;

import dev.dusky.design.Design;
import dev.dusky.design.RandomTerm;
import dev.dusky.internal.arrays.Buckets;
import dev.dusky.internal.designs.Levels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The random terms as a tree: tiers of ever finer groups, each level of one inside a level of the tier before. Terms
 * that group the rows alike share a tier.
 */
final class Nesting {
    /** Each tier's entries of a row of Z, the coarsest tier first. */
    final int[] entries;
    /** Where each tier starts among the entries, and at last their number. */
    final int[] starts;
    /** For each tier, each level's levels in the next tier; for the last tier, its rows. */
    final List<Buckets> children = new ArrayList<>();
    /** For each tier, a row in each level. */
    final List<int[]> examples = new ArrayList<>();

    final int[] termOfEntries;
    final int[] columnOfEntries;

    Nesting(Design design) {
        List<RandomTerm> terms = design.randomTerms();
        int[] order = coarsestFirst(terms);
        IntUnaryOperator width = t -> terms.get(t).columnNames().size();
        termOfEntries = Arrays.stream(order)
                .flatMap(t -> IntStream.range(0, width.applyAsInt(t)).map(column -> t))
                .toArray();
        columnOfEntries = Arrays.stream(order)
                .flatMap(t -> IntStream.range(0, width.applyAsInt(t)))
                .toArray();
        entries = IntStream.range(0, termOfEntries.length)
                .map(at -> IntStream.range(0, termOfEntries[at]).map(width).sum() + columnOfEntries[at])
                .toArray();
        starts = IntStream.rangeClosed(0, entries.length)
                .filter(at -> at == 0
                        || at == entries.length
                        || terms.get(termOfEntries[at]).levels().size()
                                > terms.get(termOfEntries[at - 1]).levels().size())
                .toArray();
        int[] rowsBelow = IntStream.range(0, design.rowCount()).toArray();
        for (int tier = starts.length - 2; tier >= 0; tier--) {
            RandomTerm term = terms.get(termOfEntries[starts[tier]]);
            int[] levels = term.levelOfRows();
            int[] below = rowsBelow;
            Buckets members = Buckets.of(
                    Arrays.stream(below).map(row -> levels[row]).toArray(),
                    term.levels().size());
            rowsBelow = IntStream.range(0, members.count())
                    .map(level -> below[members.members()[members.starts()[level]]])
                    .toArray();
            children.add(0, members);
            examples.add(0, rowsBelow);
        }
    }

    /** Why a design is no tree. */
    static Optional<String> refusal(Design design) {
        List<RandomTerm> terms = design.randomTerms();
        if (terms.isEmpty()) {
            return Optional.of("it needs a random term");
        }
        int[] order = coarsestFirst(terms);
        return terms.stream()
                .filter(term -> term.relationship().isPresent())
                .findFirst()
                .map(term -> "it needs independent levels, and those of '" + term.group() + "' are related")
                .or(() -> IntStream.range(1, order.length)
                        .filter(i -> !Levels.isNested(terms.get(order[i]), terms.get(order[i - 1])))
                        .boxed()
                        .findFirst()
                        .map(i -> "it needs one grouping factor or nested ones, and '"
                                + terms.get(order[i - 1]).group() + "' is crossed with '"
                                + terms.get(order[i]).group() + "'"));
    }

    private static int[] coarsestFirst(List<RandomTerm> terms) {
        return IntStream.range(0, terms.size())
                .boxed()
                .sorted(Comparator.comparingInt(t -> terms.get(t).levels().size()))
                .mapToInt(t -> t)
                .toArray();
    }
}
