package dev.dusky.report.html;

import dev.dusky.fit.Fit;
import dev.dusky.inference.Check;
import dev.dusky.inference.Checks;
import dev.dusky.report.content.Wording;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
                                                + ", with no allowance for their number. With few data, passing proves little."
                                        : ""),
                "",
                List.of(),
                omissions(made.isEmpty()));
    }

    /** Nobody misses a check of hazards in a model of counts, but silence on one that could not be made would reassure. */
    private List<String> omissions(boolean ofAll) {
        Map<String, Set<String>> byReason = new LinkedHashMap<>();
        checks.stream()
                .filter(check -> check.result() == Check.Result.NOT_APPLICABLE
                        && check.kind() != Check.Kind.PROPORTIONAL_HAZARDS)
                .forEach(check -> byReason.computeIfAbsent(check.note(), reason -> new LinkedHashSet<>())
                        .add(name(check.kind()) + (check.subject().isEmpty() ? "" : " of " + check.subject())));
        return byReason.entrySet().stream()
                .map(entry -> (ofAll && byReason.size() == 1
                                ? "No checks were made"
                                : "Not checked: " + String.join(", ", entry.getValue()))
                        + ". " + entry.getKey())
                .toList();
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
