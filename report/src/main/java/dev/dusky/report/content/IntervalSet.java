package dev.dusky.report.content;

import dev.dusky.data.Table;
import dev.dusky.inference.Interval;
import dev.dusky.internal.tables.TableBuilder;
import dev.dusky.internal.text.Names;
import java.util.List;

/**
 * Intervals of one kind, the fixed effects' first.
 *
 * @param failedReplicates the bootstrap refits that were left out
 * @param waldFixed whether the fixed effects' intervals are Wald's, though the others are not
 */
public record IntervalSet(Kind kind, double level, List<Interval> intervals, int failedReplicates, boolean waldFixed) {
    /** Intervals that are all of their kind. */
    public IntervalSet(Kind kind, double level, List<Interval> intervals, int failedReplicates) {
        this(kind, level, intervals, failedReplicates, false);
    }
    /** How the limits were found. */
    public enum Kind {
        WALD("Wald"),
        PROFILE("profile"),
        BOOTSTRAP("bootstrap");

        private final String word;

        Kind(String word) {
            this.word = word;
        }
    }

    /** What one of them is called, such as "95% Wald interval". */
    public String description() {
        return label() + " interval";
    }

    /** Such as "95% Wald". */
    public String label() {
        return Names.number(100 * level) + "% " + kind.word;
    }

    public String heading() {
        return description() + "s" + (waldFixed ? " (Wald for the fixed effects)" : "")
                + (failedReplicates == 0 ? "" : " (" + failedReplicates + " refits failed and were left out)");
    }

    public Table table() {
        TableBuilder table = new TableBuilder(List.of("quantity"), "estimate", "lower", "upper");
        intervals.forEach(interval ->
                table.add(List.of(interval.name()), interval.estimate(), interval.lower(), interval.upper()));
        return table.build();
    }
}
