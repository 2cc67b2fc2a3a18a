package dev.dusky.report.html;

import dev.dusky.data.Table;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.MarginalMeans;
import dev.dusky.inference.Predictions;
import dev.dusky.inference.Scale;
import dev.dusky.internal.arrays.Quantiles;
import dev.dusky.internal.fits.ConditionalMeans;
import dev.dusky.report.html.Figure.Style;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/** For each method that predicts them, box plots of the rows' conditional means in each cell of the fixed factors. */
final class CellPlots {
    private static final int MOST_CELLS = 16;
    private static final int MOST_ROWS = 20_000;

    /** Boxes that differ by less than this share of the axis look the same. */
    private static final double ALIKE = 0.01;

    private CellPlots() {}

    /** Methods whose boxes look the same, with the five numbers of each cell. */
    private record Panel(List<String> methods, Map<String, double[]> boxes) {
        double[] numbers() {
            return boxes.values().stream().flatMapToDouble(Arrays::stream).toArray();
        }
    }

    static Page.Section of(List<Fit> fits) {
        List<Panel> all = fits.stream()
                .map(fit -> new Panel(
                        new ArrayList<>(List.of(fit.method() + (fit.converged() ? "" : " (not converged)"))),
                        boxes(fit)))
                .filter(panel -> !panel.boxes().isEmpty() && panel.boxes().size() <= MOST_CELLS)
                .toList();
        Axis axis = Axis.around(all.stream().map(Panel::numbers).flatMapToDouble(Arrays::stream));
        List<Panel> panels = new ArrayList<>();
        for (Panel panel : all) {
            panels.stream()
                    .filter(other -> other.boxes().keySet().equals(panel.boxes().keySet())
                            && MathArrays.distanceInf(other.numbers(), panel.numbers())
                                    < ALIKE * (axis.high() - axis.low()))
                    .findFirst()
                    .ifPresentOrElse(other -> other.methods().addAll(panel.methods()), () -> panels.add(panel));
        }
        return Page.Section.ofFigures(
                "Predicted means by " + String.join(":", MarginalMeans.factors(fits.get(0))),
                "The least, quartiles and greatest of the rows' means, given their predicted random effects.",
                panels.stream().map(panel -> figure(panel, axis)).toList());
    }

    private static Map<String, double[]> boxes(Fit fit) {
        List<String> factors = MarginalMeans.factors(fit);
        Optional<ConditionalMeans> own = fit.capability(ConditionalMeans.class);
        if (factors.isEmpty()
                || fit.design().isEmpty()
                || fit.randomEffects().isEmpty()
                || fit.observations() > MOST_ROWS
                || (own.isEmpty() && fit.scale() != EffectScale.CONDITIONAL_LINK)) {
            return Map.of();
        }
        Table data = fit.design().get().data();
        double[] means = own.map(ConditionalMeans::means)
                .orElseGet(() -> Predictions.of(fit, data, Averaging.CONDITIONAL, Scale.RESPONSE)
                        .table()
                        .column("prediction"))
                .numbers();
        return IntStream.range(0, means.length)
                .filter(row -> !Double.isNaN(means[row]))
                .boxed()
                .collect(Collectors.groupingBy(
                        row -> factors.stream()
                                .map(name -> data.column(name).cell(row))
                                .collect(Collectors.joining(":")),
                        TreeMap::new,
                        Collectors.collectingAndThen(
                                Collectors.toList(),
                                rows -> Quantiles.of(
                                        rows.stream()
                                                .mapToDouble(row -> means[row])
                                                .toArray(),
                                        1e-12,
                                        0.25,
                                        0.5,
                                        0.75,
                                        1))));
    }

    private static Figure figure(Panel panel, Axis axis) {
        Plot plot =
                Plot.ofRows(axis, "predicted mean", List.copyOf(panel.boxes().keySet()));
        int at = 0;
        for (double[] five : panel.boxes().values()) {
            plot.line(Style.RANGE.ink(), five[0], at, five[4], at);
            plot.path(Style.BOX.ink(), new double[] {five[1], five[3], five[3], five[1], five[1]}, new double[] {
                at - 0.3, at - 0.3, at + 0.3, at + 0.3, at - 0.3
            });
            plot.line(Style.CURVE.ink(), five[2], at - 0.3, five[2], at + 0.3);
            at--;
        }
        return plot.figure(String.join(", ", panel.methods()), "");
    }
}
