package dev.dusky.spi;

/** Hears how far a long fit has come. It is called on the thread that asked for the fit. */
@FunctionalInterface
public interface Progress {
    /** Reports a share of the work from 0 to 1. It may fall back if more work proves necessary. */
    void report(String task, double share);

    /** Reports work that can be counted, such as replicates. The total may grow. */
    default void report(String task, long done, long total) {
        report(task, (double) done / total);
    }
}
