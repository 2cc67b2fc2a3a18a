package dev.dusky.report.html;

import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.fit.PosteriorDraws;
import dev.dusky.fit.RandomEffects;
import dev.dusky.inference.Residuals;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.FixedKeys;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.report.content.Wording;
import dev.dusky.report.html.Figure.Style;
import dev.dusky.spi.IndependentLikelihood;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/** Figures that check one fit. Of very many points, an evenly spaced sample is drawn. */
final class DiagnosticPlots {
    private static final int MOST_POINTS = 1500;
    private static final int MOST_INTERVALS = 200;
    private static final int MOST_FIGURES = 12;
    private static final List<Style> CHAINS = List.of(Style.CHAIN0, Style.CHAIN1, Style.CHAIN2, Style.CHAIN3);

    private DiagnosticPlots() {}

    static List<Figure> randomEffects(Fit fit) {
        List<Figure> figures = new ArrayList<>();
        List<RandomEffects> terms = WholeFit.of(fit).randomEffects();
        for (int t = 0; t < terms.size(); t++) {
            RandomEffects term = terms.get(t);
            double[][] predictions = term.predictions();
            double[][] deviations = term.conditionalStandardDeviations();
            for (int column = 0; column < term.terms().size() && figures.size() < MOST_FIGURES; column++) {
                int c = column;
                int[] order = IntStream.range(0, predictions.length)
                        .boxed()
                        .sorted(Comparator.comparingDouble(level -> predictions[level][c]))
                        .mapToInt(level -> level)
                        .toArray();
                int[] ranks = sample(order.length, MOST_INTERVALS);
                Function<Double, double[]> at = side -> Arrays.stream(ranks)
                        .mapToDouble(rank -> predictions[order[rank]][c] + side * deviations[order[rank]][c])
                        .toArray();
                double[] lower = at.apply(-1.96);
                double[] upper = at.apply(1.96);
                String name = FixedKeys.ownerOfTerm(fit.recipe(), t).qualify(term.group()) + " "
                        + term.terms().get(c);
                Plot plot = Plot.of(
                        name + ", in order",
                        new Axis(0, order.length + 1),
                        "rank",
                        Axis.around(lower, upper),
                        "effect");
                for (int i = 0; i < ranks.length; i++) {
                    plot.line(Style.RANGE, ranks[i] + 1, lower[i], ranks[i] + 1, upper[i]);
                    plot.point(Style.FAINT, ranks[i] + 1, predictions[order[ranks[i]]][c]);
                }
                figures.add(plot.figure());
                figures.add(normalQuantiles(
                        name + ", against normal quantiles",
                        "effect",
                        Arrays.stream(predictions)
                                .mapToDouble(level -> level[c])
                                .toArray()));
            }
        }
        return figures;
    }

    static List<Figure> residuals(Fit fit) {
        Table table = Residuals.of(fit);
        double[] fitted = table.column("fitted").numbers();
        List<Figure> figures = new ArrayList<>();
        for (String kind : table.columnNames().subList(2, table.columnNames().size())) {
            double[] residuals = table.column(kind).numbers();
            if (Arrays.stream(residuals).noneMatch(Double::isFinite)) {
                continue;
            }

            Plot plot = Plot.of(
                    Wording.capitalised(kind) + " residuals",
                    Axis.around(fitted),
                    "fitted",
                    Axis.around(residuals),
                    "residual");
            Arrays.stream(sample(fitted.length, MOST_POINTS))
                    .forEach(row -> plot.point(Style.FAINT, fitted[row], residuals[row]));
            figures.add(plot.figure());
        }
        return figures;
    }

    /** None where the rows have no distributions of their own. */
    static List<Figure> quantileResiduals(Fit fit) {
        if (!(fit.design().orElseThrow().likelihood() instanceof IndependentLikelihood)) {
            return List.of();
        }
        double[] ranks = Residuals.quantiles(fit, fit.settings().seed())
                .column("quantile")
                .numbers();
        return List.of(normalQuantiles(
                "Simulated quantile residuals",
                "normal score",
                Arrays.stream(ranks).map(DiagnosticPlots::normalScore).toArray()));
    }

    static List<Figure> traces(Fit fit) {
        PosteriorDraws draws = fit.capability(PosteriorDraws.class).orElse(null);
        if (draws == null) {
            return List.of();
        }
        int length = draws.table().rowCount() / draws.chains();
        int[] shown = sample(length, 250);
        return draws.keys().stream()
                .limit(MOST_FIGURES)
                .map(draws::column)
                .map(column -> {
                    String name = column.name();
                    double[] values = column.numbers();
                    double[][] chains = IntStream.range(0, values.length / length)
                            .mapToObj(chain -> Arrays.stream(shown)
                                    .mapToDouble(i -> values[chain * length + i])
                                    .toArray())
                            .toArray(double[][]::new);
                    Plot plot = Plot.of(name, new Axis(0, length), "draw", Axis.around(chains), "");
                    IntStream.range(0, chains.length)
                            .forEach(chain -> plot.path(
                                    CHAINS.get(chain % CHAINS.size()),
                                    Arrays.stream(shown).asDoubleStream().toArray(),
                                    chains[chain]));
                    return plot.figure();
                })
                .toList();
    }

    private static Figure normalQuantiles(String caption, String title, double[] values) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        double[] scores = IntStream.range(0, sorted.length)
                .mapToDouble(i -> normalScore((i + 0.5) / sorted.length))
                .toArray();
        double[] ends = {scores[0], scores[scores.length - 1]};
        double[] reference = Arrays.stream(ends)
                .map(score -> Vectors.mean(sorted) + Math.sqrt(Vectors.variance(sorted)) * score)
                .toArray();
        Plot plot = Plot.of(caption, Axis.around(scores), "normal quantile", Axis.around(sorted, reference), title);
        plot.path(Style.RANGE, ends, reference);
        Arrays.stream(sample(sorted.length, MOST_POINTS)).forEach(i -> plot.point(Style.FAINT, scores[i], sorted[i]));
        return plot.figure();
    }

    private static double normalScore(double probability) {
        return Math.sqrt(2) * Erf.erfInv(2 * probability - 1);
    }

    /** Evenly spaced indices, with the first and the last. */
    private static int[] sample(int size, int most) {
        return IntStream.range(0, Math.min(size, most))
                .map(i -> size <= most ? i : (int) ((long) i * (size - 1) / (most - 1)))
                .toArray();
    }
}
