package dev.dusky.report;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.inference.Estimates;
import dev.dusky.inference.LikelihoodRatio;
import dev.dusky.inference.NestedTest;
import dev.dusky.internal.tables.TableBuilder;
import dev.dusky.report.content.ResultTable;
import dev.dusky.report.format.ResultWriter;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** A table of results. Text rounds p-values in their own way, so the factory says whether there are any. Immutable. */
public final class TableReport extends Report {
    private final ResultTable result;

    private TableReport(ResultTable result) {
        this.result = result;
    }

    /** Any table. No column is treated specially, whatever it is called. */
    public static TableReport of(Table table) {
        return new TableReport(ResultTable.plain(table));
    }

    /**
     * A table with p-values in its column {@code p}, such as {@link dev.dusky.inference.Tests#terms}.
     *
     * @throws InputException if it has no such column
     */
    public static TableReport ofTests(Table tests) {
        return new TableReport(ResultTable.ofTests(tests));
    }

    /** One row: the {@code reference} distribution, the {@code statistic}, its {@code df} and {@code p}. */
    public static TableReport ofLikelihoodRatio(LikelihoodRatio test) {
        TableBuilder table = new TableBuilder(List.of("reference"), "statistic", "df", "p");
        table.add(
                List.of(test.onBoundary() ? "boundary mixture" : "chi-squared"),
                test.statistic(),
                test.degreesOfFreedom(),
                test.p());
        return ofTests(table.build());
    }

    /** As {@link #ofLikelihoodRatio(LikelihoodRatio)}, with a {@code note} if the models were refitted. */
    public static TableReport ofNestedTest(NestedTest test) {
        TableReport plain = ofLikelihoodRatio(test.ratio());
        return test.refitted() ? ofTests(withRemark(plain.table(), "note", "refitted by maximum likelihood")) : plain;
    }

    /** The table with a last column that says the same of every row. */
    static Table withRemark(Table table, String name, String text) {
        Column remark =
                Column.text(name, Collections.nCopies(table.rowCount(), text).toArray(String[]::new));
        return Table.of(Stream.concat(table.columnNames().stream().map(table::column), Stream.of(remark))
                .toList());
    }

    /** {@link Estimates#table} without its tests: that a mean is not zero is seldom news. */
    public static TableReport ofMeans(Estimates means, double level) {
        return new TableReport(
                ResultTable.ofTests(means.table(level)).withoutPValues().withKeys(keys(means)));
    }

    /** {@link Estimates#table}, with the test of each contrast, ratio or trend. */
    public static TableReport ofContrasts(Estimates contrasts, double level) {
        return new TableReport(ResultTable.ofTests(contrasts.table(level)).withKeys(keys(contrasts)));
    }

    /** People read a row by its predictors' values, which its name repeats. */
    private static Set<String> keys(Estimates estimates) {
        return estimates.cells().columnNames().isEmpty() ? Set.of() : Set.of("name");
    }

    /** The rows that are written. */
    public Table table() {
        return result.table();
    }

    @Override
    void writeWith(ResultWriter writer) {
        writer.write(result);
    }
}
