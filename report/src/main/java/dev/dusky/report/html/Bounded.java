package dev.dusky.report.html;

import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.PosteriorDraws;
import dev.dusky.inference.Interval;
import dev.dusky.inference.Intervals;
import dev.dusky.internal.arrays.Quantiles;
import dev.dusky.report.content.IntervalSet;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A fit's number with its interval. A variance comes as a standard deviation, and a covariance as a correlation. */
record Bounded(ParameterKey key, Unit unit, Interval interval) {
    static final double USUAL_LEVEL = 0.95;

    /** With the intervals that were asked for; otherwise with the posterior's, or else Wald's. */
    static List<Bounded> of(Fit fit, Optional<IntervalSet> given) {
        List<ParameterKey> keys = Intervals.keys(fit);
        List<Interval> intervals = given.map(IntervalSet::intervals).orElseGet(() -> Intervals.wald(fit, USUAL_LEVEL));
        Optional<PosteriorDraws> draws = fit.capability(PosteriorDraws.class).filter(any -> given.isEmpty());
        return IntStream.range(0, intervals.size())
                .mapToObj(j -> new Bounded(
                        keys.get(j), Unit.of(fit, keys.get(j), intervals.get(j).name()), intervals.get(j)))
                .map(number -> draws.map(number::fromDraws).orElse(number))
                .toList();
    }

    String name() {
        return interval.name();
    }

    private Bounded fromDraws(PosteriorDraws draws) {
        double[] limits = {Double.NaN, Double.NaN};
        if (draws.keys().contains(key)) {
            double[] values = draws.column(key).numbers();
            if (unit.isDeviation()) {
                Arrays.setAll(values, i -> Math.sqrt(values[i]));
            } else if (key.kind() == ParameterKey.Kind.COVARIANCE) {
                for (int c : new int[] {key.index(), key.otherIndex()}) {
                    double[] variances = draws.column(ParameterKey.covariance(key.term(), c, c))
                            .numbers();
                    Arrays.setAll(values, i -> values[i] / Math.sqrt(variances[i]));
                }
            }
            limits = Quantiles.of(values, (1 - USUAL_LEVEL) / 2, (1 + USUAL_LEVEL) / 2);
        }
        return new Bounded(key, unit, new Interval(name(), interval.estimate(), limits[0], limits[1]));
    }
}
