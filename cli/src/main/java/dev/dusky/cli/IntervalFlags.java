package dev.dusky.cli;

import dev.dusky.request.IntervalRequest;
import dev.dusky.request.Wanted;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flags that ask for confidence intervals. */
final class IntervalFlags {
    @CommandLine.Option(
            names = "--intervals",
            paramLabel = "wald|profile|bootstrap",
            description = "Add intervals for the fixed effects and variance components.")
    private IntervalRequest.@Nullable Kind kind;

    @CommandLine.Option(
            names = "--level",
            paramLabel = "LEVEL",
            description = "The intervals' confidence level; 0.95 by default.")
    private double level = Wanted.USUAL_LEVEL;

    @CommandLine.Option(
            names = "--replicates",
            paramLabel = "N",
            description = "The number of bootstrap refits; 1000 by default.")
    private int replicates = Wanted.USUAL_REPLICATES;

    @CommandLine.Option(
            names = "--exponentiate",
            description = "Write the coefficients as odds, rate or hazard ratios, with their intervals.")
    private boolean exponentiate;

    /** The level of the ratios' intervals, if they are wanted. */
    OptionalDouble exponentiate() {
        return exponentiate ? OptionalDouble.of(level) : OptionalDouble.empty();
    }

    Optional<IntervalRequest> request() {
        return Optional.ofNullable(kind).map(given -> new IntervalRequest(given, level, replicates));
    }

    boolean hasIdleLevel() {
        return level != Wanted.USUAL_LEVEL && kind == null && !exponentiate;
    }
}
