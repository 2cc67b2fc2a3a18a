package dev.dusky.cli;

import dev.dusky.Analysis;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.inference.ReplicateRunner;
import dev.dusky.spi.Progress;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.util.function.Function;

/** Runs what may take long, each with a display of its progress. */
final class Tasks {
    private final Provider<ProgressDisplay> displays;
    private final Runners runners;

    @Inject
    Tasks(Provider<ProgressDisplay> displays, Runners runners) {
        this.displays = displays;
        this.runners = runners;
    }

    <T> T withProgress(Function<Progress, T> task) {
        try (ProgressDisplay display = displays.get()) {
            return task.apply(display);
        }
    }

    <T> T withRunner(int threads, Function<ReplicateRunner, T> task) {
        return withProgress(progress -> task.apply(runners.of(threads, progress)));
    }

    Fit fit(Analysis analysis, Table rows) {
        return withProgress(progress -> analysis.progress(progress).fit(rows));
    }
}
