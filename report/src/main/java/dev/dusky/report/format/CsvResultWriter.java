package dev.dusky.report.format;

import dev.dusky.data.Table;
import dev.dusky.fit.Attempt;
import dev.dusky.fit.Fit;
import dev.dusky.internal.tables.StoredColumn;
import dev.dusky.internal.tables.StoredTables;
import dev.dusky.internal.text.TextCells;
import dev.dusky.internal.tidy.Quantity;
import dev.dusky.report.content.Catalogue;
import dev.dusky.report.content.Comparison;
import dev.dusky.report.content.FitResult;
import dev.dusky.report.content.ResultTable;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes results as tidy tables: a row for each number, with the same columns for one fit or several. */
public final class CsvResultWriter implements ResultWriter {
    private static final Logger LOG = LoggerFactory.getLogger(CsvResultWriter.class);

    private final CsvRows rows;

    public CsvResultWriter(PrintWriter out) {
        rows = new CsvRows(out);
    }

    @Override
    public void write(FitResult result) {
        header();
        body(result.fit());
        result.intervals()
                .ifPresent(set -> set.intervals().forEach(interval -> {
                    add(
                            result.fit(),
                            new Quantity(
                                    Quantity.Kind.LOWER,
                                    "",
                                    interval.name(),
                                    interval.lower(),
                                    OptionalDouble.empty()));
                    add(
                            result.fit(),
                            new Quantity(
                                    Quantity.Kind.UPPER,
                                    "",
                                    interval.name(),
                                    interval.upper(),
                                    OptionalDouble.empty()));
                }));
    }

    @Override
    public void write(Comparison comparison) {
        header();
        for (Attempt.Fitted attempt : comparison.fitted()) {
            body(attempt.fit());
            Comparison.cellMeans(attempt.fit())
                    .forEach(mean -> add(attempt.fit(), Quantity.of(Quantity.Kind.MEAN, mean)));
            Comparison.meanNotes(attempt.fit())
                    .forEach(note -> LOG.warn("{} ({}): {}", attempt.method(), note.code(), note.message()));
            statistic(attempt.fit(), "seconds", Comparison.seconds(attempt));
        }
        comparison.refused().forEach(refused -> LOG.warn("{} was not run: {}", refused.method(), refused.reason()));
    }

    @Override
    public void write(Catalogue catalogue) {
        rows.add("kind", "name", "description");
        catalogue
                .sections()
                .forEach((kind, entries) -> entries.forEach(entry -> rows.add(
                        kind, TextCells.neutralised(entry.name()), TextCells.neutralised(entry.description()))));
    }

    @Override
    public void write(ResultTable result) {
        Table table = result.table();
        List<StoredColumn> columns = StoredTables.columns(table);
        rows.add(columns.stream()
                .map(StoredColumn::title)
                .map(TextCells::neutralised)
                .toArray(String[]::new));
        for (int row = 0; row < table.rowCount(); row++) {
            int at = row;
            rows.add(columns.stream()
                    .map(column -> TextCells.neutralised(column.written(at)))
                    .toArray(String[]::new));
        }
    }

    private void header() {
        rows.add("method", "kind", "group", "term", "estimate", "standardError");
    }

    private void body(Fit fit) {
        Quantity.of(fit).forEach(quantity -> add(fit, quantity));
        Quantity.counts(fit).forEach(quantity -> add(fit, quantity));
        fit.notes().forEach(note -> LOG.warn("{}: {}", fit.method(), note));
        fit.warnings().forEach(warning -> LOG.warn("{} ({}): {}", fit.method(), warning.code(), warning.message()));
    }

    private void statistic(Fit fit, String name, double value) {
        add(fit, new Quantity(Quantity.Kind.STATISTIC, "", name, value, OptionalDouble.empty()));
    }

    private void add(Fit fit, Quantity quantity) {
        rows.add(
                TextCells.neutralised(fit.method()),
                quantity.kind().name().toLowerCase(Locale.ROOT),
                TextCells.neutralised(quantity.group()),
                TextCells.neutralised(quantity.term()),
                CsvRows.number(quantity.estimate()),
                CsvRows.number(quantity.standardError().orElse(Double.NaN)));
    }
}
