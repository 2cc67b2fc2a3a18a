package dev.dusky.cli.output;

import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Interval;
import dev.dusky.internal.tables.TableBuilder;
import dev.dusky.internal.text.Names;
import java.util.List;
import java.util.Optional;

/** A fit with the intervals that were asked for, if any. */
public record FitResult(Fit fit, Optional<IntervalSet> intervals) {
    /**
     * Intervals of one kind, the fixed effects' first.
     *
     * @param failedReplicates the bootstrap refits that were left out
     */
    public record IntervalSet(String method, double level, List<Interval> intervals, int failedReplicates) {
        public String heading() {
            return Names.number(100 * level) + "% " + (method.equals("wald") ? "Wald" : method) + " intervals"
                    + (failedReplicates == 0 ? "" : " (" + failedReplicates + " refits failed and were left out)");
        }

        public Table table() {
            TableBuilder table = new TableBuilder(List.of("quantity"), "estimate", "lower", "upper");
            intervals.forEach(interval ->
                    table.add(List.of(interval.name()), interval.estimate(), interval.lower(), interval.upper()));
            return table.build();
        }
    }
}
