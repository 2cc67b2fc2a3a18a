package dev.dusky.cli;

import dev.dusky.request.Extract;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flags that ask for one table from a fit, in place of its summary. */
final class ExtractFlags {
    @CommandLine.Option(
            names = "--table",
            paramLabel = "NAME",
            description = "Write this in place of the summary: random-effects, residuals, quantile-residuals,"
                    + " term-tests, type-3-tests, "
                    + "intraclass-correlations, overdispersion, or a table of the method.")
    private @Nullable String table;

    @CommandLine.Option(
            names = "--units",
            paramLabel = "FILE",
            description = "Write the best linear predictions for these units, sampled or not.")
    private @Nullable String units;

    @CommandLine.Option(
            names = "--domain",
            paramLabel = "COLUMN",
            description = "With --units: predict the average in each level of this column.")
    private @Nullable String domain;

    @CommandLine.Option(
            names = "--domain-weights",
            paramLabel = "COLUMN",
            description = "With --domain: the units' weights.")
    private @Nullable String domainWeights;

    Extract request() {
        return new Extract(
                Optional.ofNullable(table),
                Optional.ofNullable(units),
                Optional.ofNullable(domain),
                Optional.ofNullable(domainWeights));
    }
}
