package dev.dusky.cli.report;

import dev.dusky.InputException;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.fit.PosteriorDraws;
import dev.dusky.fit.RandomEffects;
import dev.dusky.inference.Residuals;
import dev.dusky.internal.arrays.Vectors;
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

    private DiagnosticPlots() {}

    static List<String> randomEffects(Fit fit) {
        List<String> figures = new ArrayList<>();
        for (RandomEffects term : fit.randomEffects()) {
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
                String name = term.group() + " " + term.terms().get(c);
                Plot plot = Plot.of(
                        name + ", in order",
                        new Axis(0, order.length + 1),
                        "rank",
                        Axis.around(lower, upper),
                        "effect");
                for (int i = 0; i < ranks.length; i++) {
                    plot.line("range", ranks[i] + 1, lower[i], ranks[i] + 1, upper[i]);
                    plot.point("faint", ranks[i] + 1, predictions[order[ranks[i]]][c]);
                }
                figures.add(plot.html());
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

    static List<String> residuals(Fit fit) {
        Table table = Residuals.of(fit);
        double[] fitted = table.column("fitted").numbers();
        List<String> figures = new ArrayList<>();
        for (String kind : table.columnNames().subList(2, table.columnNames().size())) {
            double[] residuals = table.column(kind).numbers();
            if (Arrays.stream(residuals).noneMatch(Double::isFinite)) {
                continue;
            }

            Plot plot = Plot.of(
                    Character.toUpperCase(kind.charAt(0)) + kind.substring(1) + " residuals",
                    Axis.around(fitted),
                    "fitted",
                    Axis.around(residuals),
                    "residual");
            Arrays.stream(sample(fitted.length, MOST_POINTS))
                    .forEach(row -> plot.point("faint", fitted[row], residuals[row]));
            figures.add(plot.html());
        }
        if (fit.design().orElseThrow().likelihood() instanceof IndependentLikelihood) {
            figures.add(quantileResiduals(fit));
        }
        return figures;
    }

    /** The figure, or in its place the reason why there is none. */
    private static String quantileResiduals(Fit fit) {
        try {
            double[] ranks = Residuals.quantiles(fit, fit.settings().seed())
                    .column("quantile")
                    .numbers();
            return normalQuantiles(
                    "Simulated quantile residuals",
                    "normal score",
                    Arrays.stream(ranks).map(DiagnosticPlots::normalScore).toArray());
        } catch (InputException cannotSimulate) {
            return Html.element("p", "There are no quantile residuals. " + cannotSimulate.getMessage());
        }
    }

    static List<String> traces(Fit fit) {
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
                                    "chain chain" + chain % 4,
                                    Arrays.stream(shown).asDoubleStream().toArray(),
                                    chains[chain]));
                    return plot.html();
                })
                .toList();
    }

    private static String normalQuantiles(String caption, String title, double[] values) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        double[] scores = IntStream.range(0, sorted.length)
                .mapToDouble(i -> normalScore((i + 0.5) / sorted.length))
                .toArray();
        double[] ends = {scores[0], scores[scores.length - 1]};
        double[] reference = Arrays.stream(ends)
                .map(score -> Vectors.mean(sorted) + Math.sqrt(Vectors.variance(sorted)) * score)
                .toArray();
        Plot plot = Plot.of(caption, Axis.around(scores), "normal quantile", Axis.around(sorted, reference), title);
        plot.path("range", ends, reference);
        Arrays.stream(sample(sorted.length, MOST_POINTS)).forEach(i -> plot.point("faint", scores[i], sorted[i]));
        return plot.html();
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
