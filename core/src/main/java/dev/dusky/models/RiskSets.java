package dev.dusky.models;

import dev.dusky.spi.JointLikelihood;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Survival data in time order. Rows of one stratum and time form a tie group. Each event contributes one term,
 * -c log(R - f D), where R sums the risks of the rows at risk and D those of the group's events; f is zero for
 * Breslow's method and 0, 1/d, 2/d ... for Efron's.
 */
final class RiskSets {
    /** The rows, by stratum and then time, with each group's events before its censored rows. */
    final int[] order;
    /** Where each group starts in the order, and at last the number of rows. */
    final int[] starts;
    /** Where each group's events end in the order. */
    final int[] eventEnds;
    /** Where each stratum starts among the groups, and at last their number. */
    final int[] strata;
    /** These three are by place in the order: the row's weight, and for an event its term's c and f. */
    final double[] weights;

    final double[] termWeights;
    final double[] fractions;

    final Spells spells;
    /** Null if no row enters after an event of its stratum, so that the risk sets are nested. */
    private final @Nullable IntervalSums intervals;

    /** Takes a term's place, and its event time. */
    interface TermVisitor {
        void visit(int term, int time);
    }

    RiskSets(SurvivalTimes observed, BitSet events, int[] stratumOfRows, double[] rowWeights, boolean efron) {
        double[] times = observed.stops();
        order = IntStream.range(0, times.length)
                .boxed()
                .sorted(Comparator.comparingInt((Integer row) -> stratumOfRows[row])
                        .thenComparingDouble(row -> times[row] + 0.0)
                        .thenComparing(row -> !events.get(row)))
                .mapToInt(row -> row)
                .toArray();
        IntPredicate opensStratum = place ->
                place == 0 || place == order.length || stratumOfRows[order[place]] != stratumOfRows[order[place - 1]];
        starts = IntStream.rangeClosed(0, order.length)
                .filter(opensStratum.or(place -> times[order[place]] != times[order[place - 1]]))
                .toArray();
        strata = IntStream.range(0, starts.length)
                .filter(group -> opensStratum.test(starts[group]))
                .toArray();
        weights = Arrays.stream(order).mapToDouble(row -> rowWeights[row]).toArray();
        eventEnds = new int[starts.length - 1];
        termWeights = new double[order.length];
        fractions = new double[order.length];
        for (int group = 0; group < eventEnds.length; group++) {
            int end = starts[group];
            double total = 0;
            while (end < starts[group + 1] && events.get(order[end])) {
                total += weights[end++];
            }
            eventEnds[group] = end;
            for (int place = starts[group]; place < end; place++) {
                termWeights[place] = total / (end - starts[group]);
                fractions[place] = efron ? (double) (place - starts[group]) / (end - starts[group]) : 0;
            }
        }
        spells = Spells.of(order, starts, eventEnds, strata, observed);
        intervals = hasLateEntry(observed) ? new IntervalSums(spells) : null;
    }

    private boolean hasLateEntry(SurvivalTimes times) {
        for (int stratum = 0; stratum + 1 < strata.length; stratum++) {
            int[] places = IntStream.range(starts[strata[stratum]], starts[strata[stratum + 1]])
                    .toArray();
            double firstEvent = Arrays.stream(places)
                    .filter(this::isEvent)
                    .mapToDouble(place -> times.stops()[order[place]])
                    .findFirst()
                    .orElse(Double.POSITIVE_INFINITY);
            if (Arrays.stream(places).anyMatch(place -> times.starts()[order[place]] >= firstEvent)) {
                return true;
            }
        }
        return false;
    }

    boolean areNested() {
        return intervals == null;
    }

    boolean isEvent(int place) {
        return termWeights[place] > 0;
    }

    void forEachTerm(TermVisitor visitor) {
        for (int time = 0; time < spells.timeCount(); time++) {
            int group = spells.groups()[time];
            for (int term = starts[group]; term < eventEnds[group]; term++) {
                visitor.visit(term, time);
            }
        }
    }

    /** For each term, the sum that it takes of values given by place: R - f D. */
    double[] collect(double[] values) {
        double[] sums = new double[values.length];
        if (intervals != null) {
            double[] atRisk = intervals.atRisk(values);
            double[] tied = new double[atRisk.length];
            forEachTerm((term, time) -> tied[time] += values[term]);
            forEachTerm((term, time) -> sums[term] = atRisk[time] - fractions[term] * tied[time]);
            return sums;
        }
        for (int stratum = 0; stratum + 1 < strata.length; stratum++) {
            double observed = 0;
            for (int group = strata[stratum + 1] - 1; group >= strata[stratum]; group--) {
                double failing = 0;
                for (int place = starts[group]; place < starts[group + 1]; place++) {
                    observed += values[place];
                    failing += place < eventEnds[group] ? values[place] : 0;
                }
                for (int place = starts[group]; place < eventEnds[group]; place++) {
                    sums[place] = observed - fractions[place] * failing;
                }
            }
        }
        return sums;
    }

    /** The transpose of {@link #collect}: for each place, the sum of the values of the terms that it is part of. */
    double[] spread(IntToDoubleFunction termValue) {
        if (intervals != null) {
            TermMoments totals = TermMoments.of(this, termValue);
            double[] overSpells = intervals.overSpells(totals.zeroth());
            forEachTerm((term, time) -> overSpells[term] -= totals.first()[time]);
            return overSpells;
        }
        double[] sums = new double[order.length];
        for (int stratum = 0; stratum + 1 < strata.length; stratum++) {
            double elapsed = 0;
            for (int group = strata[stratum]; group < strata[stratum + 1]; group++) {
                double excused = 0;
                for (int place = starts[group]; place < eventEnds[group]; place++) {
                    double value = termValue.applyAsDouble(place);
                    elapsed += value;
                    excused += fractions[place] * value;
                }
                for (int place = starts[group]; place < starts[group + 1]; place++) {
                    sums[place] = elapsed - (place < eventEnds[group] ? excused : 0);
                }
            }
        }
        return sums;
    }

    double[] byPlace(double[] byRow) {
        double[] values = new double[order.length];
        Arrays.setAll(values, place -> byRow[order[place]]);
        return values;
    }

    double[] byRow(IntToDoubleFunction byPlace) {
        double[] values = new double[order.length];
        for (int place = 0; place < order.length; place++) {
            values[order[place]] = byPlace.applyAsDouble(place);
        }
        return values;
    }

    /** Adds a multiple of a row of Z to a vector. */
    void addRow(JointLikelihood.SparseRows z, int place, double multiple, double[] target) {
        for (int entry = 0; entry < z.entriesPerRow(); entry++) {
            target[z.column(order[place], entry)] += multiple * z.value(order[place], entry);
        }
    }
}
