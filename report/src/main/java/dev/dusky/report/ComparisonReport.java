package dev.dusky.report;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.fit.Attempt;
import dev.dusky.report.content.Comparison;
import dev.dusky.report.format.ResultWriter;
import dev.dusky.report.html.Pages;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Several methods' fits of one model, side by side, and why other methods gave none. Immutable. */
public final class ComparisonReport extends Report {
    private final Comparison comparison;

    private ComparisonReport(Comparison comparison) {
        this.comparison = comparison;
    }

    /**
     * The report of what {@link dev.dusky.Analysis#compare} gave.
     *
     * @throws InputException with each method's reason, if none gave a fit
     */
    public static ComparisonReport of(List<Attempt> attempts) {
        Comparison comparison = new Comparison(List.copyOf(attempts));
        if (comparison.fitted().isEmpty()) {
            throw new InputException(
                    Code.NOT_APPLICABLE,
                    "No method could fit this model."
                            + comparison.refused().stream()
                                    .map(refused -> "\n  " + refused.method() + ": " + refused.reason())
                                    .collect(Collectors.joining()));
        }
        return new ComparisonReport(comparison);
    }

    /** A self-contained page of every method's estimates, with checks of the one that suits the model best. */
    public String html() {
        return Pages.html(comparison, Optional.empty());
    }

    @Override
    void writeWith(ResultWriter writer) {
        writer.write(comparison);
    }
}
