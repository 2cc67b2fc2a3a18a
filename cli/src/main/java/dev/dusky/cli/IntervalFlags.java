package dev.dusky.cli;

import dev.dusky.cli.output.FitResult;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Bootstrap;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.ReplicateRunner;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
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

    Optional<FitResult.IntervalSet> compute(Fit fit, Console console) {
        if (kind == null || (kind != Kind.WALD && !fit.converged())) {
            return Optional.empty();
        }
        String name = kind.name().toLowerCase(Locale.ROOT);
        if (kind != Kind.BOOTSTRAP) {
            return Optional.of(new FitResult.IntervalSet(
                    name, level, kind == Kind.WALD ? Intervals.wald(fit, level) : Intervals.profile(fit, level), 0));
        }
        Bootstrap bootstrap = console.withProgress(progress -> Intervals.bootstrap(
                fit,
                level,
                replicates,
                fit.settings().seed(),
                ReplicateRunner.onThreads(fit.settings().threads(), progress)));
        Outcomes.warnOfFailures(bootstrap.failures());
        return Optional.of(new FitResult.IntervalSet(name, level, bootstrap.intervals(), (int)
                Arrays.stream(bootstrap.failures().column("replicates").numbers())
                        .sum()));
    }
}
