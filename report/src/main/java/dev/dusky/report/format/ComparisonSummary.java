package dev.dusky.report.format;

import dev.dusky.fit.Attempt;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.RandomEffects;
import dev.dusky.internal.text.Names;
import dev.dusky.report.content.Comparison;
import dev.dusky.report.content.Numbers;
import dev.dusky.report.content.Wording;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The text summary of several fits of one model: a row for each method, so that it stays narrow as methods are added.
 */
final class ComparisonSummary {
    private static final int WIDTH = 100;

    private final Layout out;
    private final Comparison comparison;
    private final List<Fit> fits;
    private final Optional<Fit> recommended;

    ComparisonSummary(Layout out, Comparison comparison) {
        this.out = out;
        this.comparison = comparison;
        fits = comparison.fitted().stream().map(Attempt.Fitted::fit).toList();
        recommended = fits.size() > 1 ? comparison.recommended() : Optional.empty();
    }

    void print() {
        FitSummary.printModel(out, fits.get(0));
        printVariances();
        printEffects();
        printOtherParameters();
        printOverview();
        printByMethods("Notes", comparison.notes());
        printByMethods("Not run", comparison.reasons());
    }

    /** A row's name says what is to be made of its numbers. */
    private String label(Fit fit) {
        return fit.method()
                + (!fit.converged()
                        ? " (NOT CONVERGED)"
                        : recommended.filter(fit::equals).isPresent() ? " (recommended)" : "");
    }

    private void printOverview() {
        TextTable overview = new TextTable(1).add("Method", "Log-likelihood", "", "Seconds");
        for (Attempt.Fitted attempt : comparison.fitted()) {
            Fit fit = attempt.fit();
            overview.add(
                    label(fit),
                    fit.logLikelihood().isPresent()
                            ? Numbers.fixed(fit.logLikelihood().orElseThrow(), 2)
                            : "-",
                    fit.isRestricted() ? "(restricted)" : "",
                    Numbers.fixed(Comparison.seconds(attempt), 3));
        }
        out.section("");
        out.table(overview);
    }

    private void printEffects() {
        for (EffectScale scale : EffectScale.values()) {
            printSection(
                    "Fixed effects, " + Wording.of(scale, ' ') + " scale (standard error)",
                    fit -> fit.scale() == scale ? ComparedNumber.of(fit, ParameterKey::isFixedEffect) : List.of());
        }
        printSection("Population-averaged means (standard error)", ComparedNumber::cellMeans);
    }

    private void printVariances() {
        Predicate<Fit> onMeanScale = fit -> fit.randomEffects().stream().anyMatch(RandomEffects::isOnMeanScale);
        printSection(
                Wording.qualified("Variance components (standard error)", fits.get(0)),
                fit -> onMeanScale.test(fit) ? List.of() : ComparedNumber.of(fit, ComparisonSummary::isCovariance));
        printSection(
                "Variance components, on the scale of the mean",
                fit -> onMeanScale.test(fit) ? ComparedNumber.of(fit, ParameterKey::isVariance) : List.of());
    }

    private static boolean isCovariance(ParameterKey key) {
        return key.kind() == ParameterKey.Kind.COVARIANCE;
    }

    private void printOtherParameters() {
        List<List<String>> rows = new ArrayList<>();
        for (Fit fit : fits) {
            String list = ComparedNumber.of(fit, key -> !key.isFixedEffect() && !isCovariance(key)).stream()
                    .map(number -> number.heading().label() + " " + Numbers.rounded(number.estimate()))
                    .collect(Collectors.joining(", "));
            if (!list.isEmpty()) {
                rows.add(List.of(fit.method(), list));
            }
        }
        if (!rows.isEmpty()) {
            TextTable others = new TextTable(2).headedIfNeeded("Method", "Parameters");
            rows.forEach(others::add);
            out.section("Other parameters");
            out.table(others);
        }
    }

    private void printSection(String heading, Function<Fit, List<ComparedNumber>> select) {
        Map<ComparedNumber.Heading, Map<Fit, ComparedNumber>> columns = new LinkedHashMap<>();
        List<Fit> shown = new ArrayList<>();
        for (Fit fit : fits) {
            List<ComparedNumber> numbers = select.apply(fit);
            numbers.forEach(number -> columns.computeIfAbsent(number.heading(), key -> new HashMap<>())
                    .put(fit, number));
            if (!numbers.isEmpty()) {
                shown.add(fit);
            }
        }
        if (shown.isEmpty()) {
            return;
        }
        out.section(heading);
        List<List<String>> panel = new ArrayList<>();
        Set<String> labels = new HashSet<>();
        int used = 0;
        for (Map.Entry<ComparedNumber.Heading, Map<Fit, ComparedNumber>> column : columns.entrySet()) {
            // Two terms may share a group and a coefficient.
            String label = Names.unused(column.getKey().label(), labels);
            labels.add(label);
            List<String> cells = cells(label, shown, column.getValue());
            int width = 2 + cells.stream().mapToInt(String::length).max().orElse(0);
            if (!panel.isEmpty() && used + width > WIDTH - 22) {
                printPanel(shown, panel);
                out.section("");
                panel.clear();
                used = 0;
            }
            panel.add(cells);
            used += width;
        }
        printPanel(shown, panel);
    }

    private static List<String> cells(String label, List<Fit> shown, Map<Fit, ComparedNumber> byFit) {
        DoubleFunction<String> format = Numbers.like(byFit.values().stream().mapToDouble(ComparedNumber::estimate));
        Function<ComparedNumber, String> error =
                number -> number.standardError().isPresent()
                        ? " (" + format.apply(number.standardError().orElseThrow()) + ")"
                        : "";
        int errorWidth = byFit.values().stream()
                .map(error)
                .mapToInt(String::length)
                .max()
                .orElse(0);
        List<String> cells = new ArrayList<>(List.of(label));
        for (Fit fit : shown) {
            ComparedNumber number = byFit.get(fit);
            if (number == null) {
                cells.add("");
            } else {
                String own = error.apply(number);
                cells.add(format.apply(number.estimate()) + " ".repeat(errorWidth - own.length()) + own);
            }
        }
        return cells;
    }

    private void printPanel(List<Fit> shown, List<List<String>> columns) {
        TextTable table = new TextTable(1);
        for (int i = 0; i <= shown.size(); i++) {
            int row = i;
            table.add(Stream.concat(
                            Stream.of(i == 0 ? "" : label(shown.get(i - 1))),
                            columns.stream().map(column -> column.get(row)))
                    .toList());
        }
        out.table(table);
    }

    private void printByMethods(String heading, Map<String, List<String>> methodsByText) {
        if (methodsByText.isEmpty()) {
            return;
        }
        out.section(heading);
        methodsByText.forEach((text, methods) -> out.remark(String.join(", ", methods) + ": " + text));
    }
}
