package dev.dusky.cli;

import dev.dusky.InputException;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.fit.LinearPrediction;
import dev.dusky.inference.Residuals;
import dev.dusky.inference.Tests;
import dev.dusky.inference.VarianceComponents;
import dev.dusky.internal.Names;
import dev.dusky.io.Tables;
import dev.dusky.report.TableReport;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flags that ask for one table from a fit, in place of its summary. */
final class ExtractFlags {
    @CommandLine.Option(
            names = "--table",
            paramLabel = "NAME",
            description =
                    "Write this in place of the summary: random-effects, residuals, quantile-residuals, term-tests, "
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

    /** Refuses flags that contradict each other, before any time is spent on a fit. */
    void check(boolean otherOutput) {
        if (otherOutput && (table != null || units != null)) {
            throw new InputException("--against cannot go with --table or --units.");
        }
        if ((units == null && domain != null)
                || (domain == null && domainWeights != null)
                || (units != null && table != null)) {
            throw new InputException(
                    "--domain-weights needs --domain, which needs --units; and --units cannot go with --table.");
        }
    }

    /** The file of units, if there is one. */
    List<Path> files() {
        return units == null ? List.of() : List.of(DataFlags.path(units));
    }

    Optional<TableReport> extract(Fit fit) {
        if (units != null) {
            LinearPrediction prediction = fit.capability(LinearPrediction.class)
                    .orElseThrow(() ->
                            new InputException("--units needs a method whose effects add to the mean, and those of "
                                    + fit.method() + " do not."));
            Table rows = Tables.read(DataFlags.path(units));
            return Optional.of(TableReport.of(
                    domain == null
                            ? Joined.beside(rows, prediction.predict(rows))
                            : prediction.predictDomains(rows, domain, domainWeights)));
        }
        if (table == null) {
            return Optional.empty();
        }
        Map<String, Supplier<TableReport>> tables = new TreeMap<>(Map.of(
                "random-effects",
                () -> TableReport.of(VarianceComponents.randomEffects(fit)),
                "residuals",
                () -> TableReport.of(Residuals.of(fit, fit.settings().seed())),
                "quantile-residuals",
                () -> TableReport.of(Residuals.quantiles(fit, fit.settings().seed())),
                "term-tests",
                () -> TableReport.ofTests(Tests.terms(fit)),
                "intraclass-correlations",
                () -> TableReport.of(VarianceComponents.intraclassCorrelations(fit)),
                "overdispersion",
                () -> TableReport.ofTests(VarianceComponents.overdispersion(fit))));
        fit.tables().forEach((name, own) -> tables.put(name, () -> TableReport.of(own)));
        Supplier<TableReport> found = tables.get(table);
        if (found == null) {
            throw new InputException(Names.unknown("table", table, tables.keySet()));
        }
        return Optional.of(found.get());
    }
}
