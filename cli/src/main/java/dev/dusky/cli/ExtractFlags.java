package dev.dusky.cli;

import dev.dusky.InputException;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.fit.LinearPrediction;
import dev.dusky.internal.Names;
import dev.dusky.io.Tables;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flags that ask for one table from a fit, in place of its summary. */
final class ExtractFlags {
    @CommandLine.Option(
            names = "--table",
            paramLabel = "NAME",
            description = "Write this table of the fit, and not its summary.")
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

    /** Refuses flags that contradict each other, before any time is spent on a fit. */
    void check() {
        if ((units == null && domain != null)
                || (domain == null && domainWeights != null)
                || (units != null && table != null)) {
            throw new InputException(
                    "--domain-weights needs --domain, which needs --units; and --units cannot go with --table.");
        }
    }

    Optional<Table> extract(Fit fit) {
        if (units != null) {
            LinearPrediction prediction = fit.capability(LinearPrediction.class)
                    .orElseThrow(() ->
                            new InputException("--units needs a method whose effects add to the mean, and those of "
                                    + fit.method() + " do not."));
            Table rows = Tables.read(DataFlags.path(units));
            return Optional.of(
                    domain == null
                            ? Joined.beside(rows, prediction.predict(rows))
                            : prediction.predictDomains(rows, domain, domainWeights));
        }
        if (table == null) {
            return Optional.empty();
        }
        Table found = fit.tables().get(table);
        if (found == null) {
            throw new InputException(Names.unknown("table", table, fit.tables().keySet()));
        }
        return Optional.of(found);
    }
}
