package dev.dusky.report.html;

import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.fit.Attempt;
import dev.dusky.fit.Fit;
import dev.dusky.formula.LearnedRecipe;
import dev.dusky.internal.designs.CovarianceMeaning;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.report.content.Comparison;
import dev.dusky.report.content.IntervalSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lays out the page: the model, the estimates of every method, then checks of the leading one. */
public final class Pages {
    private final List<Fit> fits;
    private final Fit leading;

    /** What the variances are, if they are not the effects' own; or empty. */
    private final String caveat;

    private Pages(Comparison comparison) {
        fits = comparison.fitted().stream().map(Attempt.Fitted::fit).toList();
        leading = fits.stream()
                .max(Comparator.comparing(Fit::converged).thenComparingInt(Pages::preference))
                .orElseThrow();
        caveat = CovarianceMeaning.notes(leading.effectsDistribution()).stream()
                .map(note -> " " + note)
                .collect(Collectors.joining());
    }

    /** The intervals are those of a comparison's only fit. */
    public static String html(Comparison comparison, Optional<IntervalSet> intervals) {
        Pages pages = new Pages(comparison);
        Fit leading = pages.leading;
        return Templates.fill(new Page(
                leading.formula(),
                description(leading),
                pages.estimates(intervals),
                PageTables.overview(comparison, leading),
                pages.fits.size() == 1 ? PageTables.otherQuantities(leading) : "",
                PageTables.details(leading, intervals),
                notes(comparison),
                pages.checks()));
    }

    private List<Page.Section> estimates(Optional<IntervalSet> intervals) {
        List<Fit> marked = LikelihoodPlots.marked(fits);
        String legend = IntStream.range(0, marked.size())
                .mapToObj(i -> (i + 1) + " " + marked.get(i).method())
                .collect(Collectors.joining(", "));
        return shown(
                section(
                        "Estimates",
                        "Each line is an estimate with its "
                                + intervals.map(IntervalSet::description).orElse("95% Wald interval")
                                + ", where the method gives one." + caveat,
                        () -> EstimatePlots.intervals(fits, intervals)),
                section(
                        "Two variances",
                        "Contours lie 0.5, 1, 2, 3 (bold), 5 and 8 below the maximum. Estimates: " + legend + "."
                                + caveat,
                        () -> marked.isEmpty() ? List.of() : fromData(() -> LikelihoodPlots.contours(fits))));
    }

    private List<Page.Section> checks() {
        return shown(
                section(
                        "Predicted means by cell",
                        "The least, quartiles and greatest of the rows' predicted conditional means.",
                        () -> fromData(() -> EstimatePlots.meansByCell(fits))),
                section(
                        "Profiles",
                        "Twice the fall in log-likelihood under " + leading.method()
                                + "; the line marks the 95% interval." + caveat,
                        () -> fromData(() -> LikelihoodPlots.profiles(leading))),
                section(
                        "Random effects",
                        "Predicted by " + leading.method()
                                + ", with 1.96 conditional standard deviations to each side.",
                        () -> DiagnosticPlots.randomEffects(leading)),
                residuals(),
                section(
                        "Chains",
                        "Each colour is a chain after its warm-up. They should overlap, with no trend.",
                        () -> fits.stream()
                                .flatMap(fit -> DiagnosticPlots.traces(fit).stream())
                                .toList()));
    }

    /** A model that cannot be simulated still has its other residuals. */
    private Page.Section residuals() {
        Page.Section plain = section(
                "Residuals",
                "From " + leading.method() + ". Simulated quantile residuals follow the line if the model holds.",
                () -> fromData(() -> DiagnosticPlots.residuals(leading)));
        if (!plain.remark().isEmpty()) {
            return plain;
        }
        List<Figure> figures = new ArrayList<>(plain.figures());
        String remark = "";
        try {
            figures.addAll(DiagnosticPlots.quantileResiduals(leading));
        } catch (InputException cannotSimulate) {
            remark = "There are no quantile residuals. " + cannotSimulate.getMessage();
        }
        return new Page.Section(plain.heading(), plain.explanation(), figures, remark);
    }

    private List<Figure> fromData(Supplier<List<Figure>> figures) {
        if (fits.stream().anyMatch(fit -> fit.design().isEmpty())) {
            throw new InputException(
                    Code.NOT_APPLICABLE, "These plots need the data, which a saved fit does not hold.");
        }
        return figures.get();
    }

    /** A figure that this fit does not allow costs only its own section. */
    private static Page.Section section(String heading, String explanation, Supplier<List<Figure>> figures) {
        try {
            return new Page.Section(heading, explanation, figures.get(), "");
        } catch (InputException refused) {
            return new Page.Section(heading, explanation, List.of(), String.valueOf(refused.getMessage()));
        }
    }

    private static List<Page.Section> shown(Page.Section... sections) {
        return Stream.of(sections)
                .filter(section ->
                        !section.figures().isEmpty() || !section.remark().isEmpty())
                .toList();
    }

    private static int preference(Fit fit) {
        return Dusky.estimators().stream()
                .filter(method -> method.name().equals(fit.method()))
                .mapToInt(method -> fit.design().map(method::preference).orElse(0))
                .sum();
    }

    private static String description(Fit fit) {
        return "Family " + fit.family() + " with the " + fit.link() + " link and " + fit.effectsDistribution()
                + " effects; "
                + fit.recipe().predictors().entrySet().stream()
                        .map(entry ->
                                entry.getKey().label() + " " + entry.getValue().formula() + "; ")
                        .collect(Collectors.joining())
                + fit.recipe()
                        .residual()
                        .map(structure -> "residual " + structure + "; ")
                        .orElse(LearnedRecipe.of(fit.recipe()).noResidual() ? "no residual; " : "")
                + fit.observations() + " observations"
                + (fit.droppedRows() == 0 ? "" : ", after " + fit.droppedRows() + " were dropped")
                + (fit.events().isPresent() ? "; " + fit.events().getAsInt() + " with an event" : "")
                + WholeFit.of(fit).randomEffects().stream()
                        .map(term -> "; " + term.levels().size() + " levels of " + term.group())
                        .distinct()
                        .collect(Collectors.joining())
                + ". Dusky " + fit.provenance().version() + ", seed "
                + fit.provenance().seed() + ".";
    }

    private static List<String> notes(Comparison comparison) {
        return Stream.concat(
                        comparison.notes().entrySet().stream()
                                .map(note -> String.join(", ", note.getValue()) + ": " + note.getKey()),
                        comparison.reasons().entrySet().stream()
                                .map(reason -> String.join(", ", reason.getValue()) + " not run: " + reason.getKey()))
                .toList();
    }
}
