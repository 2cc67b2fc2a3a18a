package dev.dusky.report.html;

import dev.dusky.data.Column;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterEstimate;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.PosteriorDraws;
import dev.dusky.internal.tidy.ShownEstimates;
import dev.dusky.report.html.Figure.Ink;
import dev.dusky.report.html.Figure.Style;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The traces of a sampler's chains. */
final class ChainPlots {
    private static final int MOST_FIGURES = 12;
    private static final int MOST_DRAWS = 200;

    private ChainPlots() {}

    static Page.Section of(Fit fit) {
        PosteriorDraws draws = fit.capability(PosteriorDraws.class).orElse(null);
        if (draws == null) {
            return Page.Section.NONE;
        }
        int length = draws.table().rowCount() / draws.chains();
        int[] shown = Thinning.even(length, MOST_DRAWS);
        Set<ParameterKey> wanted =
                ShownEstimates.of(fit).stream().map(ParameterEstimate::key).collect(Collectors.toSet());
        // The variances come first, since they mix worst.
        List<ParameterKey> keys = draws.keys().stream()
                .filter(wanted::contains)
                .sorted(Comparator.comparing(ParameterKey::isFixedEffect))
                .toList();
        return Page.Section.ofFigures(
                "Chains of " + fit.method(),
                "Each colour is a chain after its warm-up. They should overlap, with no trend."
                        + (keys.size() > MOST_FIGURES
                                ? " These are " + MOST_FIGURES + " of " + keys.size() + " parameters."
                                : ""),
                keys.stream()
                        .limit(MOST_FIGURES)
                        .map(key -> trace(draws.column(key), length, shown))
                        .toList());
    }

    private static Figure trace(Column column, int length, int[] shown) {
        double[] values = column.numbers();
        double[][] chains = IntStream.range(0, values.length / length)
                .mapToObj(chain -> Arrays.stream(shown)
                        .mapToDouble(i -> values[chain * length + i])
                        .toArray())
                .toArray(double[][]::new);
        Plot plot = Plot.of(Axis.of(0, length), "draw", Axis.around(chains), "");
        for (int chain = 0; chain < chains.length; chain++) {
            plot.path(
                    new Ink(Style.TRACE, chain % Ink.MOST_SERIES),
                    Arrays.stream(shown).asDoubleStream().toArray(),
                    chains[chain]);
        }
        return plot.figure(column.name(), "");
    }
}
