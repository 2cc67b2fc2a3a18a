package dev.dusky.report.html;

import dev.dusky.data.Table;
import dev.dusky.fit.Attempt;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterEstimate;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.PosteriorDraws;
import dev.dusky.fit.RandomEffects;
import dev.dusky.inference.Tests;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.internal.tables.TableBuilder;
import dev.dusky.internal.tidy.Quantity;
import dev.dusky.internal.tidy.ShownEstimates;
import dev.dusky.report.content.Comparison;
import dev.dusky.report.content.IntervalSet;
import dev.dusky.report.content.ResultTable;
import dev.dusky.report.content.RoundedCells;
import dev.dusky.report.content.Wording;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The page's tables, and its sentence of other quantities. */
final class PageTables {
    private static final int MOST_ROWS = 60;

    /** A method's longer tables, such as its draws, are for programs. */
    private static final int MOST_METHOD_ROWS = 30;

    private static final Pattern WORD_BREAK = Pattern.compile("(?<=[a-z])(?=[A-Z])");

    private PageTables() {}

    /** How each method ended, and its variances. */
    static List<Page.Grid> overview(Comparison comparison, Fit leading) {
        TableBuilder methods =
                new TableBuilder(List.of("method", "fixed effects' scale", "state"), "logLikelihood", "milliseconds");
        for (Attempt.Fitted attempt : comparison.fitted()) {
            Fit fit = attempt.fit();
            methods.add(
                    List.of(
                            fit.method() + (fit.isRestricted() ? " (restricted)" : ""),
                            Wording.of(fit.scale(), ' '),
                            fit.converged() ? "converged" : "NOT CONVERGED"),
                    fit.logLikelihood().orElse(Double.NaN),
                    attempt.time().isZero()
                            ? Double.NaN
                            : (double) attempt.time().toMillis());
        }
        List<Page.Grid> grids = new ArrayList<>();
        add(grids, "Methods", ResultTable.plain(methods.build()));
        add(grids, Wording.qualified("Variance components", leading), ResultTable.plain(variances(comparison)));
        return grids;
    }

    /** One fit's tests, intervals and own tables. */
    static List<Page.Grid> details(Fit fit, Optional<IntervalSet> intervals) {
        List<Page.Grid> grids = new ArrayList<>();
        if (fit.capability(PosteriorDraws.class).isEmpty()) {
            add(grids, "Fixed effects by " + fit.method(), ResultTable.ofTests(Tests.coefficients(fit)));
            WholeFit.parts(fit)
                    .forEach((predictor, part) -> add(
                            grids,
                            "Fixed effects of the " + predictor.label() + " formula ("
                                    + part.recipe().model().description() + ")",
                            ResultTable.ofTests(Tests.coefficients(part))));
            if (fit.fixedCovariance().isPresent()) {
                add(grids, "Tests of terms", ResultTable.ofTests(Tests.terms(fit)));
            }
        }
        intervals.ifPresent(set -> add(grids, Wording.qualified(set.heading(), fit), ResultTable.plain(set.table())));
        fit.tables().forEach((name, table) -> {
            if (table.rowCount() <= MOST_METHOD_ROWS) {
                add(grids, Wording.capitalised(name), ResultTable.plain(table));
            }
        });
        return grids;
    }

    /** These differ too much in size to share a column's rounding, so they make a sentence; empty if there are none. */
    static String otherQuantities(Fit fit) {
        String list = fit.estimates().stream()
                .filter(estimate -> estimate.key().kind() != ParameterKey.Kind.RESIDUAL)
                .map(Quantity::of)
                .filter(quantity -> quantity.kind() == Quantity.Kind.PARAMETER)
                .map(quantity -> (quantity.group() + " " + quantity.term()).strip()
                        + String.format(Locale.ROOT, " %.5g", quantity.estimate())
                        + (quantity.standardError().isPresent()
                                ? String.format(
                                        Locale.ROOT,
                                        " (standard error %.4g)",
                                        quantity.standardError().getAsDouble())
                                : ""))
                .collect(Collectors.joining("; "));
        return list.isEmpty() ? "" : list + ".";
    }

    /** The methods' estimates of each quantity come together. */
    private static Table variances(Comparison comparison) {
        Map<ParameterKey, Map<Fit, ParameterEstimate>> byKey = new LinkedHashMap<>();
        for (Attempt.Fitted attempt : comparison.fitted()) {
            ShownEstimates.of(attempt.fit()).stream()
                    .filter(estimate -> estimate.key().kind() == ParameterKey.Kind.COVARIANCE
                            || estimate.key().kind() == ParameterKey.Kind.RESIDUAL)
                    .forEach(estimate -> byKey.computeIfAbsent(estimate.key(), key -> new LinkedHashMap<>())
                            .put(attempt.fit(), estimate));
        }
        TableBuilder table = new TableBuilder(List.of("quantity", "method"), "estimate", "standardError");
        for (Map<Fit, ParameterEstimate> byFit : byKey.values()) {
            byFit.forEach((fit, estimate) -> table.add(
                    List.of(
                            estimate.name(),
                            fit.method()
                                    + (fit.randomEffects().stream().anyMatch(RandomEffects::isOnMeanScale)
                                            ? " (mean scale)"
                                            : "")),
                    estimate.estimate(),
                    estimate.standardError().orElse(Double.NaN)));
        }
        return table.build();
    }

    /** A table with no value is left out, and a long one is cut short. */
    private static void add(List<Page.Grid> grids, String caption, ResultTable table) {
        int rows = table.table().rowCount();
        List<Page.Heading> headings = table.filledColumns().stream()
                .map(column -> new Page.Heading(
                        WORD_BREAK.matcher(column.name()).replaceAll(" ").toLowerCase(Locale.ROOT), column.isNumeric()))
                .toList();
        if (rows > 0 && !headings.isEmpty()) {
            grids.add(new Page.Grid(
                    caption + (rows > MOST_ROWS ? " (the first " + MOST_ROWS + " of " + rows + " rows)" : ""),
                    headings,
                    RoundedCells.of(table, Math.min(rows, MOST_ROWS))));
        }
    }
}
