package dev.dusky.fit;

import dev.dusky.internal.designs.CovarianceMeaning;
import dev.dusky.internal.tables.TableBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Shows a fit in a few lines, for a console or a log. */
final class FitText {
    private FitText() {}

    /** The warnings come before the estimates, because jshell cuts the middle from a long value. */
    static String of(Fit fit) {
        List<String> lines = new ArrayList<>();
        lines.add(fit.formula() + " by " + fit.method() + (fit.converged() ? "" : ", NOT CONVERGED"));
        lines.add(fit.family() + " family, " + fit.link() + " link, " + fit.observations() + " observations"
                + (fit.events().isPresent() ? ", " + fit.events().getAsInt() + " with an event" : "")
                + (fit.logLikelihood().isPresent()
                        ? String.format(
                                Locale.ROOT,
                                ", %slog-likelihood %.2f",
                                fit.isRestricted() ? "restricted " : "",
                                fit.logLikelihood().getAsDouble())
                        : ""));
        lines.addAll(CovarianceMeaning.notes(fit.effectsDistribution()));
        fit.warnings().forEach(warning -> lines.add("Warning (" + warning.code() + "): " + warning.message()));
        lines.replaceAll(line -> line.replaceAll("\\p{Cntrl}", " "));
        TableBuilder table = new TableBuilder(List.of("parameter"), "estimate", "standardError");
        fit.estimates().stream()
                .filter(estimate -> estimate.key().kind() != ParameterKey.Kind.METHOD)
                .forEach(estimate -> table.add(
                        List.of(estimate.name()),
                        estimate.estimate(),
                        estimate.standardError().orElse(Double.NaN)));
        lines.add(table.build().toString());
        return String.join("\n", lines);
    }
}
