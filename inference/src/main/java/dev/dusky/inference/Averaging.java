package dev.dusky.inference;

/** What a mean assumes of the random effects. */
public enum Averaging {
    /** Each row's own groups, with their predicted effects; a group that was not fitted is averaged over. */
    CONDITIONAL,
    /** Every effect at zero. */
    ZERO,
    /** The average over the population of effects. */
    POPULATION
}
