package dev.dusky.cli.output;

import dev.dusky.fit.Attempt;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.internal.tidy.Quantity;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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

    private final PrintWriter out;
    private final Comparison comparison;
    private final List<Fit> fits;

    ComparisonSummary(PrintWriter out, Comparison comparison) {
        this.out = out;
        this.comparison = comparison;
        fits = comparison.fitted().stream().map(Attempt.Fitted::fit).toList();
    }

    void print() {
        FitSummary.printModel(out, fits.get(0));
        TextTable overview = new TextTable(1).add("Method", "Log-likelihood", "", "Seconds");
        for (Attempt.Fitted attempt : comparison.fitted()) {
            Fit fit = attempt.fit();
            overview.add(
                    fit.method(),
                    fit.logLikelihood().isPresent()
                            ? Numbers.fixed(fit.logLikelihood().orElseThrow(), 2)
                            : "-",
                    fit.isRestricted() ? "(restricted)" : "",
                    Numbers.fixed(Comparison.seconds(attempt), 3),
                    fit.converged() ? "" : "NOT CONVERGED");
        }
        out.println();
        overview.print(out);
        printSection(
                "Population-averaged means (standard error)",
                fit -> Comparison.cellMeans(fit).stream()
                        .map(mean -> Quantity.of(Quantity.Kind.MEAN, mean))
                        .toList());
        for (EffectScale scale : EffectScale.values()) {
            printSection(
                    "Fixed effects, " + FitSummary.scaleName(scale) + " scale (standard error)",
                    fit -> fit.scale() == scale ? quantities(fit, Quantity.Kind.FIXED) : List.of());
        }
        Predicate<Fit> onMeanScale = fit -> fit.randomEffects().stream().anyMatch(RandomEffects::isOnMeanScale);
        printSection(
                FitSummary.qualified("Variance components (standard error)", fits.get(0)),
                fit -> onMeanScale.test(fit)
                        ? List.of()
                        : quantities(fit, Quantity.Kind.VARIANCE, Quantity.Kind.COVARIANCE));
        printSection(
                "Variance components, on the scale of the mean",
                fit -> onMeanScale.test(fit) ? quantities(fit, Quantity.Kind.VARIANCE) : List.of());
        TextTable others = new TextTable(2);
        List<Fit> withParameters = fits.stream()
                .filter(fit -> !quantities(fit, Quantity.Kind.PARAMETER).isEmpty())
                .toList();
        withParameters.forEach(fit -> others.add(
                fit.method(),
                quantities(fit, Quantity.Kind.PARAMETER).stream()
                        .map(quantity -> label(quantity) + " " + Numbers.rounded(quantity.estimate()))
                        .collect(Collectors.joining(", "))));
        if (!withParameters.isEmpty()) {
            out.println();
            out.println("Other parameters");
            others.print(out);
        }
        printByMethods("Notes", comparison.notes());
        printByMethods("Not run", comparison.reasons());
    }

    private static List<Quantity> quantities(Fit fit, Quantity.Kind... kinds) {
        return Quantity.of(fit).stream()
                .filter(quantity -> List.of(kinds).contains(quantity.kind()))
                .toList();
    }

    private void printSection(String heading, Function<Fit, List<Quantity>> select) {
        Map<Fit, List<Quantity>> selected = fits.stream().collect(Collectors.toMap(fit -> fit, select));
        List<Fit> shown = fits.stream()
                .filter(fit -> !selected.getOrDefault(fit, List.of()).isEmpty())
                .toList();
        if (shown.isEmpty()) {
            return;
        }
        Map<String, Map<String, Quantity>> columns = new LinkedHashMap<>();
        for (Fit fit : shown) {
            for (Quantity quantity : selected.getOrDefault(fit, List.of())) {
                String label = label(quantity);
                // Two terms may share a group and a coefficient.
                while (columns.computeIfAbsent(label, key -> new HashMap<>()).putIfAbsent(fit.method(), quantity)
                        != null) {
                    label += "'";
                }
            }
        }
        out.println();
        out.println(heading);
        List<List<String>> panel = new ArrayList<>();
        int used = 0;
        for (Map.Entry<String, Map<String, Quantity>> column : columns.entrySet()) {
            List<String> cells = cells(column.getKey(), shown, column.getValue());
            int width = 2 + cells.stream().mapToInt(String::length).max().orElse(0);
            if (!panel.isEmpty() && used + width > WIDTH - 16) {
                printPanel(shown, panel);
                out.println();
                panel.clear();
                used = 0;
            }
            panel.add(cells);
            used += width;
        }
        printPanel(shown, panel);
    }

    private static String label(Quantity quantity) {
        String term = quantity.kind() == Quantity.Kind.COVARIANCE ? "cov(" + quantity.term() + ")" : quantity.term();
        if (quantity.group().isEmpty()) {
            return term;
        }
        return term.equals("(Intercept)") ? quantity.group() : quantity.group() + " " + term;
    }

    private static List<String> cells(String label, List<Fit> shown, Map<String, Quantity> byMethod) {
        DoubleFunction<String> format = Numbers.like(byMethod.values().stream().mapToDouble(Quantity::estimate));
        Function<Quantity, String> error = quantity -> quantity.standardError().isPresent()
                ? " (" + format.apply(quantity.standardError().orElseThrow()) + ")"
                : "";
        int errorWidth = byMethod.values().stream()
                .map(error)
                .mapToInt(String::length)
                .max()
                .orElse(0);
        List<String> cells = new ArrayList<>(List.of(label));
        for (Fit fit : shown) {
            Quantity quantity = byMethod.get(fit.method());
            cells.add(
                    quantity == null
                            ? ""
                            : format.apply(quantity.estimate())
                                    + " "
                                            .repeat(errorWidth
                                                    - error.apply(quantity).length())
                                    + error.apply(quantity));
        }
        return cells;
    }

    private void printPanel(List<Fit> shown, List<List<String>> columns) {
        TextTable table = new TextTable(1);
        for (int i = 0; i <= shown.size(); i++) {
            int row = i;
            table.add(Stream.concat(
                            Stream.of(i == 0 ? "" : shown.get(i - 1).method()),
                            columns.stream().map(column -> column.get(row)))
                    .toList());
        }
        table.print(out);
    }

    private void printByMethods(String heading, Map<String, List<String>> methodsByText) {
        if (methodsByText.isEmpty()) {
            return;
        }
        out.println();
        out.println(heading);
        methodsByText.forEach(
                (text, methods) -> out.println("  " + String.join(", ", methods) + ": " + TextTable.printable(text)));
    }
}
