package dev.dusky.cli;

import dev.dusky.spi.Progress;
import java.io.InputStream;
import java.io.PrintWriter;
import java.util.function.Function;

/**
 * The streams of a command.
 *
 * @param isTerminal whether a person is watching standard error
 */
record Console(InputStream in, PrintWriter out, PrintWriter err, boolean isTerminal) {
    /** Runs a task that may be long, with a progress bar. */
    <T> T withProgress(Function<Progress, T> task) {
        try (ProgressBar bar = new ProgressBar(this)) {
            return task.apply(bar);
        }
    }
}
