package dev.dusky.report.html;

import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.inference.Interval;
import dev.dusky.internal.fits.FixedKeys;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.internal.text.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The predicted random effects: each level by name, and all against the normal. */
final class LevelPlots {
    private static final int MOST_COEFFICIENTS = 6;
    private static final int MOST_NAMED = Forest.MOST_LINES;
    private static final int AT_EACH_END = 12;

    /** Fewer levels say nothing of a distribution's shape. */
    private static final int FEWEST_FOR_SHAPE = 8;

    private LevelPlots() {}

    static Page.Section of(Fit fit) {
        List<Figure> caterpillars = new ArrayList<>();
        List<Figure> shapes = new ArrayList<>();
        List<String> vanished = new ArrayList<>();
        int omitted = 0;
        List<RandomEffects> terms = WholeFit.of(fit).randomEffects();
        for (int t = 0; t < terms.size(); t++) {
            RandomEffects term = terms.get(t);
            double[][] predictions = term.predictions();
            double[][] deviations = term.conditionalStandardDeviations();
            for (int c = 0; c < term.terms().size(); c++) {
                String name = FixedKeys.ownerOfTerm(fit.recipe(), t).qualify(term.group()) + " "
                        + term.terms().get(c);
                double[] effects = column(predictions, c);
                if (Arrays.stream(effects).allMatch(effect -> effect == 0)) {
                    vanished.add(name);
                } else if (caterpillars.size() == MOST_COEFFICIENTS) {
                    omitted++;
                } else {
                    caterpillars.add(caterpillar(name, term.levels(), effects, column(deviations, c)));
                    if (effects.length >= FEWEST_FOR_SHAPE) {
                        shapes.add(shape(name, term.levels(), effects));
                    }
                }
            }
        }
        List<String> remarks = new ArrayList<>();
        if (!vanished.isEmpty()) {
            remarks.add("Every predicted effect is zero for " + Names.list(vanished) + ".");
        }
        if (omitted > 0) {
            remarks.add("The effects of " + omitted + " more coefficients are not drawn.");
        }
        return new Page.Section(
                "Random effects",
                List.of(),
                "Each level's predicted effect, with 1.96 conditional standard deviations to each side."
                        + (shapes.isEmpty()
                                ? ""
                                : " Normal effects in groups of like size follow the dashed line,"
                                        + " which joins the quartiles."),
                Stream.concat(caterpillars.stream(), shapes.stream()).toList(),
                remarks);
    }

    private static Figure caterpillar(String name, List<String> levels, double[] effects, double[] deviations) {
        List<Integer> order = IntStream.range(0, effects.length)
                .boxed()
                .sorted(Comparator.comparingDouble(level -> -effects[level]))
                .toList();
        List<Forest.Line> lines = new ArrayList<>();
        boolean cut = order.size() > MOST_NAMED;
        for (int rank = 0; rank < order.size(); rank++) {
            int level = order.get(rank);
            double reach = deviations[level] > 0 ? 1.96 * deviations[level] : Double.NaN;
            if (!cut || rank < AT_EACH_END || rank >= order.size() - AT_EACH_END) {
                lines.add(new Forest.Line(
                        new Interval(levels.get(level), effects[level], effects[level] - reach, effects[level] + reach),
                        false));
            } else if (rank == AT_EACH_END) {
                String rest = Rounding.count(order.size() - 2L * AT_EACH_END) + " more";
                lines.add(new Forest.Line(new Interval("(" + rest + ")", Double.NaN, Double.NaN, Double.NaN), false));
            }
        }
        return Forest.of(
                name + (cut ? ", highest and lowest" : ", in order"),
                Axis.around(
                        DoubleStream.concat(lines.stream().flatMapToDouble(Forest.Line::values), DoubleStream.of(0))),
                "effect",
                lines);
    }

    private static Figure shape(String name, List<String> levels, double[] effects) {
        QuantilePlot quantiles = QuantilePlot.ofAnyScale(effects, "effect");
        for (int level : Thinning.farthest(effects, 2)) {
            quantiles.plot.label(
                    quantiles.placeOf(effects[level]), effects[level], Label.shortened(levels.get(level), 90));
        }
        return quantiles.plot.figure(name + ", against the normal", "");
    }

    private static double[] column(double[][] rows, int column) {
        return Arrays.stream(rows).mapToDouble(row -> row[column]).toArray();
    }
}
