package dev.dusky.inference;

import dev.dusky.data.Contrasts;
import dev.dusky.fit.Fit;
import dev.dusky.formula.Formula;
import dev.dusky.formula.GenericRows;
import dev.dusky.formula.Learned;
import dev.dusky.formula.LearnedRecipe;
import dev.dusky.formula.ModelColumns;
import dev.dusky.formula.Offsets;
import dev.dusky.internal.arrays.Orthogonalisation;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.InputHashes;
import dev.dusky.spi.CovarianceStructure;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Where one model lies within another. */
enum Containment {
    OUTSIDE,
    INSIDE,
    /** Only where the other has a variance of zero or a perfect correlation. */
    ON_BOUNDARY,
    /** Only where a term of reduced rank loses a dimension, whose direction then means nothing. */
    BELOW_RANK;

    /** The case of a model with this part and another. */
    Containment and(Containment other) {
        return this == INSIDE || other == OUTSIDE || (this == ON_BOUNDARY && other == BELOW_RANK) ? other : this;
    }

    /** By the models' columns and structures: on their own rows or, for saved fits, on made-up ones. */
    static Containment of(Fit smaller, Fit larger) {
        if (smaller.design().isPresent() && larger.design().isPresent()) {
            return of(
                    ModelColumns.of(smaller.design().get()),
                    ModelColumns.of(larger.design().get()));
        }
        if (Stream.of(smaller, larger)
                .flatMap(fit -> InputHashes.of(fit).stream())
                .anyMatch(hashes -> !hashes.relationships().isEmpty())) {
            return asWritten(smaller, larger);
        }
        GenericRows rows = new GenericRows(List.of(smaller.recipe(), larger.recipe()));
        return rows.encode(smaller.recipe())
                .flatMap(inner -> rows.encode(larger.recipe()).map(outer -> of(inner, outer)))
                .orElseGet(() -> asWritten(smaller, larger));
    }

    static Containment of(ModelColumns smaller, ModelColumns larger) {
        List<double[]> columns = new ArrayList<>(larger.fixed());
        columns.addAll(smaller.fixed());
        columns.add(Vectors.sum(smaller.offset(), -1, larger.offset()));
        return Orthogonalisation.of(columns.toArray(double[][]::new)).kept().length
                        > larger.fixed().size()
                ? OUTSIDE
                : KernelContainment.of(smaller.random(), larger.random(), smaller.offset().length);
    }

    /** With no rows to go by, each of the smaller model's terms must stand in the larger just as it is. */
    private static Containment asWritten(Fit smaller, Fit larger) {
        List<Term> left = new ArrayList<>(terms(larger));
        boolean contained =
                larger.recipe().fixedNames().containsAll(smaller.recipe().fixedNames())
                        && sameOffsets(smaller, larger)
                        && LearnedRecipe.learned(smaller.recipe()).agreesWith(LearnedRecipe.learned(larger.recipe()))
                        && LearnedRecipe.learned(smaller.recipe()).levels().keySet().stream()
                                .allMatch(variable -> sameCoding(smaller, larger, variable));
        boolean boundary = false;
        for (Term term : terms(smaller)) {
            Optional<Term> same = left.stream()
                    .filter(other -> other.contains(term))
                    .min(Comparator.comparingInt(other -> other.coefficients.size()));
            contained &= same.isPresent();
            boundary |= same.isPresent() && same.get().coefficients.size() > term.coefficients.size();
            same.ifPresent(left::remove);
        }
        return !contained ? OUTSIDE : boundary || !left.isEmpty() ? ON_BOUNDARY : INSIDE;
    }

    static boolean sameOffsets(Fit smaller, Fit larger) {
        return Offsets.labels(smaller.recipe()).equals(Offsets.labels(larger.recipe()));
    }

    /** Only treatment contrasts name their levels; a coefficient such as {@code a1} can mean anything. */
    static boolean sameCoding(Fit smaller, Fit larger, String variable) {
        Learned inner = LearnedRecipe.learned(smaller.recipe());
        Learned outer = LearnedRecipe.learned(larger.recipe());
        Contrasts contrasts = inner.contrasts().get(variable);
        return Objects.equals(contrasts, outer.contrasts().get(variable))
                && (contrasts == null
                        || Objects.equals(
                                inner.levels().get(variable), outer.levels().get(variable)));
    }

    private record Term(Set<String> group, String structure, List<String> coefficients, int ownNumbers) {
        /** The default structure is unrestricted. */
        boolean contains(Term other) {
            return equals(other)
                    || (group.equals(other.group)
                            && structure.equals(CovarianceStructure.DEFAULT)
                            && coefficients.containsAll(other.coefficients));
        }
    }

    private static List<Term> terms(Fit fit) {
        Formula formula = LearnedRecipe.of(fit.recipe()).parsed();
        return IntStream.range(0, fit.randomEffects().size())
                .mapToObj(t -> new Term(
                        formula.groupVariables(t),
                        fit.randomEffects().get(t).structure(),
                        fit.randomEffects().get(t).terms(),
                        fit.randomEffects().get(t).parameters().size()))
                .toList();
    }
}
