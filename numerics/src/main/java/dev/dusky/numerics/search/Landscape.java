package dev.dusky.numerics.search;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A method's criterion, as the search for its highest maximum sees it. R is what the method keeps of a climb. */
public interface Landscape<R> {
    /** What a summit's surroundings suggest about each random term. */
    List<TermDoubt> doubts(R summit);

    /** Climbs roughly from some covariance parameters; null if the criterion is undefined there. */
    @Nullable
    Summit<R> climb(double[] theta);

    /** Rough climbs that only this method knows to be worth trying from a summit in doubt. */
    default List<Supplier<@Nullable Summit<R>>> detours(R summit) {
        return List.of();
    }

    /** Finishes a rough climb, and makes sure that it is no saddle. */
    Summit<R> finish(Summit<R> rough);

    /** Whether a summit is above the best only because the criterion, an approximation, fails there. */
    default boolean isArtefact(Summit<R> rival, Summit<R> best) {
        return false;
    }

    /** The estimates at a summit, for a message. */
    Sketch sketch(R summit);

    /** The work of one evaluation, in the multiply-adds that would take as long. */
    double work();

    /** How far the values of two climbs to one maximum may differ, beyond their tolerance. */
    default double noise() {
        return 0;
    }
}
