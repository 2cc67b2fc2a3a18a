package dev.dusky.report.html;

import dev.dusky.data.Table;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Interval;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.MarginalMeans;
import dev.dusky.inference.Predictions;
import dev.dusky.inference.Scale;
import dev.dusky.internal.arrays.Quantiles;
import dev.dusky.internal.designs.CovarianceMeaning;
import dev.dusky.internal.fits.ConditionalMeans;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.report.content.Comparison;
import dev.dusky.report.content.IntervalSet;
import dev.dusky.report.html.Figure.Style;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Figures of the estimates, with all methods side by side. */
final class EstimatePlots {
    private static final int MOST_FIGURES = 24;
    private static final int MOST_CELLS = 16;
    private static final int MOST_ROWS = 20_000;

    private EstimatePlots() {}

    /** A figure for each quantity, with a line for each method that estimates it on the same scale. */
    static List<Figure> intervals(List<Fit> fits, Optional<IntervalSet> given) {
        Map<String, Map<String, Interval>> byQuantity = new LinkedHashMap<>();
        for (Fit fit : fits.size() > 1 ? fits : List.<Fit>of()) {
            Comparison.cellIntervals(fit, 0.95)
                    .forEach(mean -> byQuantity
                            .computeIfAbsent("Population mean of " + mean.name(), key -> new LinkedHashMap<>())
                            .put(fit.method(), mean));
        }
        for (Fit fit : fits) {
            List<Interval> intervals = given.map(IntervalSet::intervals).orElseGet(() -> Intervals.wald(fit, 0.95));
            for (int j = 0; j < intervals.size(); j++) {
                boolean fixed = j < WholeFit.of(fit).fixedEffects().size();
                if (fixed
                        ? fits.size() == 1 || fit.scale() == EffectScale.CONDITIONAL_LINK
                        : fits.size() == 1 || fit.randomEffects().stream().noneMatch(RandomEffects::isOnMeanScale)) {
                    Interval interval = intervals.get(j);
                    byQuantity
                            .computeIfAbsent(
                                    fits.size() > 1
                                            ? interval.name()
                                            : fixed
                                                    ? "Fixed effects"
                                                    : CovarianceMeaning.qualify(
                                                            fit.effectsDistribution(), "Variance components"),
                                    key -> new LinkedHashMap<>())
                            .put(fits.size() > 1 ? fit.method() : interval.name(), interval);
                }
            }
        }
        return byQuantity.entrySet().stream()
                .limit(MOST_FIGURES)
                // Figures of like height share a row of the grid.
                .sorted(Comparator.comparingInt(
                        quantity -> fits.size() > 1 ? -quantity.getValue().size() : 0))
                .map(quantity -> forest(quantity.getKey(), quantity.getValue()))
                .toList();
    }

    /**
     * For each method that predicts them, box plots of the rows' conditional means in each cell of the fixed factors.
     */
    static List<Figure> meansByCell(List<Fit> fits) {
        List<Figure> figures = new ArrayList<>();
        for (Fit fit : fits) {
            Table data = fit.design().orElseThrow().data();
            List<String> factors = MarginalMeans.factors(fit);
            ConditionalMeans own = fit.capability(ConditionalMeans.class).orElse(null);
            if (factors.isEmpty()
                    || fit.randomEffects().isEmpty()
                    || data.rowCount() > MOST_ROWS
                    || (own == null && fit.scale() != EffectScale.CONDITIONAL_LINK)) {
                continue;
            }
            double[] means = (own == null
                            ? Predictions.of(fit, data, Averaging.CONDITIONAL, Scale.RESPONSE)
                                    .table()
                                    .column("prediction")
                            : own.means())
                    .numbers();
            Map<String, List<Integer>> cells = IntStream.range(0, means.length)
                    .filter(row -> !Double.isNaN(means[row]))
                    .boxed()
                    .collect(Collectors.groupingBy(
                            row -> factors.stream()
                                    .map(name -> data.column(name).cell(row))
                                    .collect(Collectors.joining(":")),
                            TreeMap::new,
                            Collectors.toList()));
            if (!cells.isEmpty() && cells.size() <= MOST_CELLS) {
                Plot plot =
                        Plot.ofRows(fit.method(), Axis.around(means), "predicted mean", List.copyOf(cells.keySet()));
                int line = 0;
                for (List<Integer> rows : cells.values()) {
                    box(
                            plot,
                            -line++,
                            Quantiles.of(
                                    rows.stream().mapToDouble(row -> means[row]).toArray(), 1e-12, 0.25, 0.5, 0.75, 1));
                }
                figures.add(plot.figure());
            }
        }
        return figures;
    }

    private static void box(Plot plot, double at, double[] five) {
        plot.line(Style.RANGE, five[0], at, five[4], at);
        plot.path(Style.BOX, new double[] {five[1], five[3], five[3], five[1], five[1]}, new double[] {
            at - 0.3, at - 0.3, at + 0.3, at + 0.3, at - 0.3
        });
        plot.line(Style.CURVE, five[2], at - 0.3, five[2], at + 0.3);
    }

    private static Figure forest(String caption, Map<String, Interval> intervals) {
        Plot plot = Plot.ofRows(
                caption,
                Axis.around(intervals.values().stream()
                        .flatMapToDouble(
                                interval -> DoubleStream.of(interval.estimate(), interval.lower(), interval.upper()))),
                "",
                List.copyOf(intervals.keySet()));
        int line = 0;
        for (Interval interval : intervals.values()) {
            plot.line(Style.CURVE, interval.lower(), -line, interval.upper(), -line);
            plot.point(Style.DOT, interval.estimate(), -line++);
        }
        return plot.figure();
    }
}
