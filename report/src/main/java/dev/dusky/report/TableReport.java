package dev.dusky.report;

import dev.dusky.InputException;
import dev.dusky.data.Table;
import dev.dusky.inference.Estimates;
import dev.dusky.inference.LikelihoodRatio;
import dev.dusky.internal.tables.TableBuilder;
import dev.dusky.report.content.ResultTable;
import dev.dusky.report.format.ResultWriter;
import java.util.List;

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

    /** {@link Estimates#table} without its tests: that a mean is not zero is seldom news. */
    public static TableReport ofMeans(Estimates means, double level) {
        return new TableReport(ResultTable.ofTests(means.table(level)).withoutPValues());
    }

    /** {@link Estimates#table}, with the test of each contrast against zero. */
    public static TableReport ofContrasts(Estimates contrasts, double level) {
        return ofTests(contrasts.table(level));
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
