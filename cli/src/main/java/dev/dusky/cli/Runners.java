package dev.dusky.cli;

import dev.dusky.inference.ReplicateRunner;
import dev.dusky.spi.Progress;

/** Gives what runs the replicates of a bootstrap or a study, or the fits of groups. */
interface Runners {
    ReplicateRunner of(int threads, Progress progress);
}
