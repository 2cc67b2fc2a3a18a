package dev.dusky.cli;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.fit.LinearPrediction;
import dev.dusky.inference.Checks;
import dev.dusky.inference.Residuals;
import dev.dusky.inference.Tests;
import dev.dusky.inference.VarianceComponents;
import dev.dusky.internal.text.Names;
import dev.dusky.report.TableReport;
import dev.dusky.request.Extract;
import dev.dusky.request.Sources;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;

/** The tables that can be taken from a fit in place of its summary. */
final class FitTables {
    private FitTables() {}

    /** Empty if none is asked for. */
    static Optional<TableReport> extract(Fit fit, Extract wanted, Sources sources) {
        return wanted.units()
                .map(location -> TableReport.of(predictions(fit, sources.table(location), wanted)))
                .or(() -> wanted.table().map(name -> named(fit, name)));
    }

    private static Table predictions(Fit fit, Table units, Extract wanted) {
        LinearPrediction prediction = fit.capability(LinearPrediction.class)
                .orElseThrow(() -> new InputException(
                        Code.SETTING,
                        "--units needs a method whose effects add to the mean, "
                                + "and those of "
                                + fit.method() + " do not."));
        return wanted.domain()
                .map(domain -> prediction.predictDomains(
                        units, domain, wanted.domainWeights().orElse(null)))
                .orElseGet(() -> Joined.beside(units, prediction.predict(units)));
    }

    private static TableReport named(Fit fit, String table) {
        Map<String, Supplier<TableReport>> tables = new TreeMap<>(Map.of(
                "random-effects",
                () -> TableReport.of(VarianceComponents.randomEffects(fit)),
                "residuals",
                () -> TableReport.of(Residuals.of(fit, fit.settings().seed())),
                "quantile-residuals",
                () -> TableReport.of(Residuals.quantiles(fit, fit.settings().seed())),
                "checks",
                () -> TableReport.ofTests(Checks.of(fit).table()),
                "term-tests",
                () -> TableReport.ofTests(Tests.terms(fit)),
                "type-3-tests",
                () -> TableReport.ofTests(Tests.termsOfTypeThree(fit)),
                "intraclass-correlations",
                () -> TableReport.of(VarianceComponents.intraclassCorrelations(fit)),
                "overdispersion",
                () -> TableReport.ofTests(VarianceComponents.overdispersion(fit))));
        fit.tables().forEach((name, own) -> tables.put(name, () -> TableReport.of(own)));
        Supplier<TableReport> found = tables.get(table);
        if (found == null) {
            throw new InputException(Code.SETTING, Names.unknown("table", table, tables.keySet()));
        }
        return found.get();
    }
}
