package dev.dusky.request;

/**
 * Confidence intervals of one kind.
 *
 * @param replicates the number of refits, which only the bootstrap uses
 */
public record IntervalRequest(Kind kind, double level, int replicates) {
    /** How the limits are found. */
    public enum Kind {
        WALD,
        PROFILE,
        BOOTSTRAP
    }
}
