package dev.dusky.report.html;

import dev.dusky.fit.Fit;
import dev.dusky.inference.Check;
import dev.dusky.inference.Checks;
import dev.dusky.report.content.Wording;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The checks of a fit as a table, with a word at the top of the page on those that it fails. */
final class CheckSection {
    private final List<Check> checks;

    CheckSection(Fit fit) {
        checks = fit.design().isPresent() ? Checks.of(fit).list() : List.of();
    }

    Stream<Page.Item> warnings() {
        String flagged = checks.stream()
                .filter(CheckSection::isFlagged)
                .map(check -> name(check.kind()))
                .distinct()
                .collect(Collectors.joining(", "));
        return flagged.isEmpty()
                ? Stream.empty()
                : Stream.of(
                        new Page.Item("checks", "These checks are flagged: " + flagged + ". Their table is below."));
    }

    Page.Section section() {
        List<Check> made = checks.stream()
                .filter(check -> check.result() != Check.Result.NOT_APPLICABLE)
                .toList();
        boolean tested = made.stream().anyMatch(check -> Double.isFinite(check.p()));
        return new Page.Section(
                "",
                new GridBuilder<>(made)
                        .text("Check", check -> name(check.kind()))
                        .text("Of", Check::subject)
                        .text(
                                "Result",
                                check -> check.result() == Check.Result.MEASURED
                                        ? ""
                                        : check.result().label())
                        .numbers("Statistic", Check::statistic, Rounding::wholeOrNumber)
                        .numbers("Expected", Check::expected, Rounding::wholeOrNumber)
                        .numbers("p", Check::p, Rounding::probability)
                        .notes(Check::note)
                        .alarming(CheckSection::isFlagged)
                        .build(
                                "",
                                tested
                                        ? "A test is flagged at p \u2264 " + Checks.LEVEL
                                                + ", with no allowance for their number."
                                                + " With few data, passing proves little."
                                        : ""),
                "",
                List.of(),
                omissions(made));
    }

    /** Silence on a check that could not be made would reassure. Nobody misses one of hazards in a model of counts. */
    private List<String> omissions(List<Check> made) {
        if (made.isEmpty()) {
            return checks.stream()
                    .limit(1)
                    .map(check -> "No checks were made. " + check.note())
                    .toList();
        }
        String omitted = checks.stream()
                .map(Check::kind)
                .filter(kind -> kind != Check.Kind.PROPORTIONAL_HAZARDS
                        && made.stream().noneMatch(check -> check.kind() == kind))
                .distinct()
                .map(CheckSection::name)
                .collect(Collectors.joining(", "));
        return omitted.isEmpty() ? List.of() : List.of("Not applicable to this fit: " + omitted + ".");
    }

    private static boolean isFlagged(Check check) {
        return check.result() == Check.Result.FLAGGED;
    }

    private static String name(Check.Kind kind) {
        return switch (kind) {
            case MARGINAL_R_SQUARED -> "marginal R\u00b2";
            case CONDITIONAL_R_SQUARED -> "conditional R\u00b2";
            default -> Wording.of(kind, ' ');
        };
    }
}
