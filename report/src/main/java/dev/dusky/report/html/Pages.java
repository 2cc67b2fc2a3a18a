package dev.dusky.report.html;

import dev.dusky.fit.Attempt;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterEstimate;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.Warning;
import dev.dusky.internal.fits.ConditionalMeans;
import dev.dusky.report.content.Comparison;
import dev.dusky.report.content.Headers;
import dev.dusky.report.content.IntervalSet;
import dev.dusky.report.content.Numbers;
import dev.dusky.report.content.ResultTable;
import dev.dusky.report.content.Wording;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lays out the page: what was fitted, the model over the data, then estimates, checks and details. */
public final class Pages {
    /** A method's longer tables, such as its draws, are for programs. */
    private static final int MOST_METHOD_ROWS = 30;

    private final Comparison comparison;
    private final List<Fit> fits;
    private final Optional<IntervalSet> intervals;

    /** The fit that is drawn and checked. */
    private final Fit leading;

    private final double level;
    private final CheckSection checks;

    private Pages(Comparison comparison, Optional<IntervalSet> intervals) {
        this.comparison = comparison;
        this.intervals = intervals;
        fits = comparison.fitted().stream().map(Attempt.Fitted::fit).toList();
        leading = comparison
                .recommended()
                .or(() -> fits.stream().filter(Fit::converged).findFirst())
                .orElse(fits.get(0));
        level = intervals.map(IntervalSet::level).orElse(Bounded.USUAL_LEVEL);
        checks = new CheckSection(leading);
    }

    /** The intervals are those of a comparison's only fit. */
    public static String html(Comparison comparison, Optional<IntervalSet> intervals) {
        return Templates.fill(new Pages(comparison, intervals).page());
    }

    private Page page() {
        boolean compared = fits.size() > 1;
        String by = compared ? " by " + leading.method() : "";
        FitNumbers numbers = new FitNumbers(leading, intervals, !compared);
        List<Page.Chapter> chapters = List.of(
                chapter("The model and the data", EffectPlots.of(leading, level).stream()),
                chapter(
                        "The methods compared",
                        compared ? new ComparisonSections(comparison).all().stream() : Stream.empty()),
                chapter(
                        "Estimates" + by,
                        Stream.concat(FixedSections.of(numbers).stream(), Stream.of(VarianceSection.of(numbers)))),
                chapter("Checks" + (compared ? " of " + leading.method() : ""), checks()),
                chapter("Details", details()));
        return new Page(
                Opening.title(leading, compared),
                leading.formula(),
                Opening.facts(comparison, leading),
                Stream.concat(Opening.warnings(fits).stream(), checks.warnings())
                        .toList(),
                chapters.stream()
                        .filter(chapter -> !chapter.sections().isEmpty())
                        .toList(),
                footer());
    }

    private Stream<Page.Section> checks() {
        if (leading.design().isEmpty()) {
            return Stream.of(
                    Page.Section.ofRemarks(
                            "",
                            List.of("Checks, residuals and profiles need the data, which a saved fit does not hold.")),
                    LevelPlots.of(leading));
        }
        return Stream.of(
                checks.section(),
                Page.Section.guarded("Residuals", () -> ResidualPlots.of(leading)),
                LevelPlots.of(leading));
    }

    private Stream<Page.Section> details() {
        boolean byCell =
                fits.size() > 1 || leading.capability(ConditionalMeans.class).isPresent();
        return Stream.of(
                        Stream.of(
                                Page.Section.guarded("Profiles", () -> ProfilePlots.of(leading, level)),
                                Page.Section.guarded("Two variances", () -> ContourPlots.of(fits)),
                                byCell
                                        ? Page.Section.guarded("Predicted means", () -> CellPlots.of(fits))
                                        : Page.Section.NONE),
                        fits.stream().map(ChainPlots::of),
                        Stream.of(methodTables(), otherNotes()))
                .flatMap(sections -> sections);
    }

    private Page.Section methodTables() {
        List<Page.Grid> grids = new ArrayList<>();
        leading.tables().forEach((name, table) -> {
            if (table.rowCount() <= MOST_METHOD_ROWS) {
                grids.addAll(GridBuilder.of(ResultTable.plain(table))
                        .build(Wording.capitalised(name.replace('-', ' ')), ""));
            }
        });
        grids.addAll(new GridBuilder<>(leading.estimates().stream()
                        .filter(number -> number.key().kind() == ParameterKey.Kind.METHOD)
                        .toList())
                .text("Quantity", number -> Headers.ofParameter(number.name()))
                .numbers("Value", ParameterEstimate::estimate, Rounding::wholeOrNumber)
                .build("", ""));
        return Page.Section.ofGrids("From the method " + leading.method(), grids);
    }

    /** Those of a comparison that the opening does not have. */
    private Page.Section otherNotes() {
        Set<String> shown = Stream.concat(
                        leading.notes().stream(),
                        fits.stream().flatMap(fit -> fit.warnings().stream()).map(Warning::message))
                .collect(Collectors.toSet());
        return fits.size() == 1 && comparison.refused().isEmpty()
                ? Page.Section.NONE
                : Page.Section.ofRemarks(
                        "Notes",
                        Stream.concat(
                                        comparison.notes().entrySet().stream()
                                                .filter(note -> !shown.contains(note.getKey()))
                                                .collect(Collectors.groupingBy(
                                                        note -> String.join(", ", note.getValue()),
                                                        LinkedHashMap::new,
                                                        Collectors.mapping(Map.Entry::getKey, Collectors.joining(" "))))
                                                .entrySet()
                                                .stream()
                                                .map(notes -> notes.getKey() + ": " + notes.getValue()),
                                        comparison.reasons().entrySet().stream()
                                                .map(reason -> String.join(", ", reason.getValue()) + " not run: "
                                                        + reason.getKey()))
                                .toList());
    }

    private String footer() {
        Attempt.Fitted first = comparison.fitted().get(0);
        return "Dusky " + leading.provenance().version() + ", seed "
                + leading.provenance().seed() + ". "
                + (fits.size() > 1 || first.time().isZero()
                        ? ""
                        : "Fitted in " + Numbers.fixed(Comparison.seconds(first), 2) + " seconds. ")
                + Rounding.DESCRIPTION;
    }

    private static Page.Chapter chapter(String heading, Stream<Page.Section> sections) {
        return new Page.Chapter(
                heading, sections.filter(section -> !section.isEmpty()).toList());
    }
}
