package dev.dusky.cli.report;

import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.cli.output.Comparison;
import dev.dusky.cli.output.FitResult;
import dev.dusky.data.Table;
import dev.dusky.fit.Attempt;
import dev.dusky.fit.Fit;
import dev.dusky.fit.PosteriorDraws;
import dev.dusky.fit.RandomEffects;
import dev.dusky.inference.Tests;
import dev.dusky.internal.designs.CovarianceMeaning;
import dev.dusky.internal.tables.TableBuilder;
import dev.dusky.internal.tidy.Quantity;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The page: the model, the estimates of every method, then checks of the leading one. */
public final class Report {
    private static final String STYLE = """
            body{font:15px/1.45 system-ui,sans-serif;color:#1c2430;background:#fff;
            max-width:1080px;margin:0 auto;padding:16px}
            h1{font-size:1.5em;margin:.3em 0}h2{font-size:1.2em;margin:1.8em 0 .2em;border-bottom:1px solid #ccd3dc}
            h3{font-size:1em;margin:1.2em 0 .3em}p,li,code,figcaption,h3{overflow-wrap:anywhere}p{margin:.4em 0}
            code{display:block;background:#f2f5f8;padding:8px 10px;border-radius:4px}
            .scroll{overflow-x:auto}table{border-collapse:collapse;font-variant-numeric:tabular-nums}
            th,td{padding:2px 10px;text-align:left;white-space:nowrap}th{border-bottom:1px solid #8793a3}
            .number{text-align:right}tr:nth-child(even){background:#f6f8fa}
            .figures{display:grid;gap:12px 20px;grid-template-columns:repeat(auto-fill,minmax(min(290px,100%),1fr))}
            figure{margin:0}figcaption{font-weight:600;font-size:.9em}svg{width:100%;height:auto}
            text{font-size:11px;fill:#39434f}path{fill:none}.grid{stroke:#e6eaef}.range{stroke:#93a1b3}
            .curve{stroke:#1f5fa8;stroke-width:1.6}.box{fill:#d6e4f5;stroke:#1f5fa8}.dot{fill:#b4461c}
            .mark{paint-order:stroke;stroke:#fff;stroke-width:3px;stroke-linejoin:round;font-weight:600}
            .faint{fill:#1f5fa8;opacity:.55}.chain{stroke-width:.6;opacity:.8}
            .chain0{stroke:#0072b2}.chain1{stroke:#d55e00}.chain2{stroke:#009e73}.chain3{stroke:#cc79a7}
            @media(max-width:600px){table{font-size:11px}th,td{padding:2px 4px}th,td:not(.number){white-space:normal}}
            @media print{body{font-size:11px;padding:0}figure,tr{break-inside:avoid}h2,h3,section>p{break-after:avoid}
            .scroll{overflow:visible}th,td{white-space:normal}.figures{grid-template-columns:repeat(3,1fr)}}
            """;

    private Report() {}

    public static String html(Comparison comparison, Optional<FitResult.IntervalSet> intervals) {
        List<Fit> fits = comparison.fitted().stream().map(Attempt.Fitted::fit).toList();
        Fit leading =
                fits.stream().max(Comparator.comparingInt(Report::preference)).orElseThrow();
        CovarianceMeaning meaning = CovarianceMeaning.of(leading.effectsDistribution());
        String caveat = meaning.note().map(note -> " " + note).orElse("");
        List<Fit> marked = LikelihoodPlots.marked(fits);
        String legend = IntStream.range(0, marked.size())
                .mapToObj(i -> (i + 1) + " " + marked.get(i).method())
                .collect(Collectors.joining(", "));
        return "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" "
                + "content=\"width=device-width, initial-scale=1\">\n"
                + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
                + "'unsafe-inline'\">\n"
                + Html.element("title", leading.formula()) + "<style>\n" + STYLE + "</style></head><body>\n"
                + heading(leading)
                + section(
                        "Estimates",
                        "Each line is an estimate with its "
                                + intervals
                                        .map(FitResult.IntervalSet::heading)
                                        .orElse("95% Wald intervals")
                                        .replace("intervals", "interval")
                                + ", where the method gives one." + caveat,
                        () -> EstimatePlots.intervals(fits, intervals))
                + section(
                        "Two variances",
                        "Contours lie 0.5, 1, 2, 3 (bold), 5 and 8 below the maximum. Estimates: " + legend + "."
                                + caveat,
                        () -> LikelihoodPlots.contours(fits))
                + Html.element("h2", "Tables") + overview(comparison, meaning) + tables(leading, intervals)
                + notes(comparison)
                + section(
                        "Predicted means by cell",
                        "The least, quartiles and greatest of the rows' predicted conditional means.",
                        () -> EstimatePlots.meansByCell(fits))
                + section(
                        "Profiles",
                        "Twice the fall in log-likelihood under " + leading.method()
                                + "; the line marks the 95% interval." + caveat,
                        () -> LikelihoodPlots.profiles(leading))
                + section(
                        "Random effects",
                        "Predicted by " + leading.method()
                                + ", with 1.96 conditional standard deviations to each side.",
                        () -> DiagnosticPlots.randomEffects(leading))
                + section(
                        "Residuals",
                        "From " + leading.method()
                                + ". Simulated quantile residuals follow the line if the model holds.",
                        () -> DiagnosticPlots.residuals(leading))
                + section(
                        "Chains",
                        "Each colour is a chain after its warm-up. They should overlap, with no trend.",
                        () -> fits.stream()
                                .flatMap(fit -> DiagnosticPlots.traces(fit).stream())
                                .toList())
                + "</body></html>\n";
    }

    private static int preference(Fit fit) {
        return Dusky.estimators().stream()
                        .filter(method -> method.name().equals(fit.method()))
                        .mapToInt(method -> method.preference(fit.design().orElseThrow()))
                        .sum()
                - (fit.converged() ? 0 : 1000);
    }

    /** A figure that this fit does not allow costs only its own section. */
    private static String section(String heading, String explanation, Supplier<List<String>> figures) {
        try {
            return Html.figures(heading, explanation, figures.get());
        } catch (InputException refused) {
            return Html.element("h2", heading) + Html.element("p", String.valueOf(refused.getMessage()));
        }
    }

    private static String heading(Fit fit) {
        return Html.element("h1", "Mixed model report")
                + Html.element("code", fit.formula())
                + Html.element(
                        "p",
                        "Family " + fit.family() + " with the " + fit.link() + " link and " + fit.effectsDistribution()
                                + " effects; " + fit.observations() + " observations"
                                + (fit.droppedRows() == 0 ? "" : ", after " + fit.droppedRows() + " were dropped")
                                + fit.randomEffects().stream()
                                        .map(term -> "; " + term.levels().size() + " levels of " + term.group())
                                        .distinct()
                                        .collect(Collectors.joining())
                                + ". Dusky " + fit.provenance().version() + ", seed "
                                + fit.provenance().seed() + ".");
    }

    private static String overview(Comparison comparison, CovarianceMeaning meaning) {
        TableBuilder methods =
                new TableBuilder(List.of("method", "fixed effects' scale", "state"), "logLikelihood", "milliseconds");

        TableBuilder estimates = new TableBuilder(List.of("quantity", "method"), "estimate", "standardError");
        for (Attempt.Fitted attempt : comparison.fitted()) {
            Fit fit = attempt.fit();
            methods.add(
                    List.of(
                            fit.method() + (fit.isRestricted() ? " (restricted)" : ""),
                            fit.scale().name().toLowerCase(Locale.ROOT).replace('_', ' '),
                            fit.converged() ? "converged" : "NOT CONVERGED"),
                    fit.logLikelihood().orElse(Double.NaN),
                    (double) attempt.time().toMillis());
            Quantity.of(fit).stream()
                    .filter(quantity -> quantity.kind() != Quantity.Kind.FIXED
                            && quantity.kind() != Quantity.Kind.STATISTIC
                            && quantity.kind() != Quantity.Kind.PARAMETER)
                    .forEach(quantity -> estimates.add(
                            List.of(
                                    (quantity.group() + " "
                                                    + quantity.kind().name().toLowerCase(Locale.ROOT) + " "
                                                    + quantity.term())
                                            .strip(),
                                    fit.method()
                                            + (fit.randomEffects().stream().anyMatch(RandomEffects::isOnMeanScale)
                                                    ? " (mean scale)"
                                                    : "")),
                            quantity.estimate(),
                            quantity.standardError().orElse(Double.NaN)));
        }
        Table variances = estimates.build();
        int[] byQuantity = IntStream.range(0, variances.rowCount())
                .boxed()
                .sorted(Comparator.comparing(
                        row -> String.valueOf(variances.column("quantity").cell(row))))
                .mapToInt(row -> row)
                .toArray();
        return Html.table("Methods", methods.build())
                + Html.table(meaning.qualify("Variance components"), variances.select(byQuantity))
                + (comparison.fitted().size() == 1
                        ? parameters(comparison.fitted().get(0).fit())
                        : "");
    }

    /** These differ too much in size to share a column's rounding, so they make a sentence. */
    private static String parameters(Fit fit) {
        String list = Quantity.of(fit).stream()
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
        return list.isEmpty() ? "" : Html.element("h3", "Other quantities") + Html.element("p", list + ".");
    }

    private static String tables(Fit fit, Optional<FitResult.IntervalSet> intervals) {
        boolean hasTests = fit.capability(PosteriorDraws.class).isEmpty();
        return (hasTests ? Html.table("Fixed effects by " + fit.method(), Tests.coefficients(fit)) : "")
                + (hasTests && fit.fixedCovariance().isPresent() ? Html.table("Tests of terms", Tests.terms(fit)) : "")
                + intervals
                        .map(set -> Html.table(
                                CovarianceMeaning.of(fit.effectsDistribution()).qualify(set.heading()), set.table()))
                        .orElse("")
                + fit.tables().entrySet().stream()
                        .filter(table -> table.getValue().rowCount() <= 30)
                        .map(table -> Html.table(table.getKey(), table.getValue()))
                        .collect(Collectors.joining());
    }

    private static String notes(Comparison comparison) {
        String items = Stream.concat(
                        comparison.notes().entrySet().stream()
                                .map(note -> String.join(", ", note.getValue()) + ": " + note.getKey()),
                        comparison.reasons().entrySet().stream()
                                .map(reason -> String.join(", ", reason.getValue()) + " not run: " + reason.getKey()))
                .map(text -> Html.element("li", text))
                .collect(Collectors.joining());
        return items.isEmpty() ? "" : Html.element("h3", "Notes") + "<ul>\n" + items + "</ul>\n";
    }
}
