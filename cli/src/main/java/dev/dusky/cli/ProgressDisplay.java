package dev.dusky.cli;

import dev.dusky.spi.Progress;

/** Shows one task's progress, until it is closed. */
interface ProgressDisplay extends Progress, AutoCloseable {
    /** For when nobody is watching. */
    ProgressDisplay NONE = (task, share) -> {};

    @Override
    default void close() {}
}
