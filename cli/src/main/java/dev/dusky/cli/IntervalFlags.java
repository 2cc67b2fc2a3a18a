package dev.dusky.cli;

import dev.dusky.fit.Fit;
import dev.dusky.inference.Bootstrap;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.ReplicateRunner;
import dev.dusky.report.FitReport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flags that ask for confidence intervals. */
final class IntervalFlags {
    enum Kind {
        WALD,
        PROFILE,
        BOOTSTRAP
    }

    @CommandLine.Option(
            names = "--intervals",
            paramLabel = "wald|profile|bootstrap",
            description = "Add intervals for the fixed effects and variance components.")
    private @Nullable Kind kind;

    @CommandLine.Option(
            names = "--level",
            paramLabel = "LEVEL",
            description = "The intervals' confidence level; 0.95 by default.")
    private double level = 0.95;

    @CommandLine.Option(
            names = "--replicates",
            paramLabel = "N",
            description = "The number of bootstrap refits; 1000 by default.")
    private int replicates = 1000;

    FitReport report(Fit fit, Console console) {
        FitReport report = FitReport.of(fit);
        if (kind == null || (kind != Kind.WALD && !fit.converged())) {
            return report;
        }
        if (kind != Kind.BOOTSTRAP) {
            return kind == Kind.WALD ? report.withWaldIntervals(level) : report.withProfileIntervals(level);
        }
        Bootstrap bootstrap = console.withProgress(progress -> Intervals.bootstrap(
                fit,
                level,
                replicates,
                fit.settings().seed(),
                ReplicateRunner.onThreads(fit.settings().threads(), progress)));
        Outcomes.warnOfFailures(bootstrap.failures());
        return report.withBootstrapIntervals(level, bootstrap);
    }
}
