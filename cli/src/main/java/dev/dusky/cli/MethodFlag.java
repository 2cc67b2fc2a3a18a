package dev.dusky.cli;

import dev.dusky.Analysis;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flag that chooses one method. */
final class MethodFlag {
    @CommandLine.Option(
            names = "--method",
            paramLabel = "METHOD",
            description = "One of 'dusky methods'; the best suited by default.")
    private @Nullable String method;

    Analysis apply(Analysis analysis) {
        return method == null ? analysis : analysis.method(method);
    }

    /** For a command that prints no summary, so the fit's notes go to standard error. */
    Fit fit(Analysis analysis, Table rows, Console console) {
        Fit fit = console.withProgress(
                progress -> apply(analysis).progress(progress).fit(rows));
        Outcomes.note(fit.notes());
        return fit;
    }
}
