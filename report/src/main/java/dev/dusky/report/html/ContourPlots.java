package dev.dusky.report.html;

import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.fit.VarianceSurface;
import dev.dusky.formula.LearnedPlaces;
import dev.dusky.inference.Profiles;
import dev.dusky.internal.fits.FixedKeys;
import dev.dusky.internal.fits.MethodNumber;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.report.html.Figure.Style;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Contours of the likelihood over two variances. They take many fits, so only small models get them. */
final class ContourPlots {
    private static final int GRID = 25;
    private static final double[] DROPS = {0.5, 1, 2, 3, 5, 8};

    private ContourPlots() {}

    static Page.Section of(List<Fit> fits) {
        List<Fit> marked = marked(fits);
        return Page.Section.ofFigures(
                "Two variances",
                "Contours lie 0.5, 1, 2, 3 (bold), 5 and 8 below the maximum. "
                        + (marked.size() == 1
                                ? "The dot is the estimate."
                                : IntStream.range(0, marked.size())
                                        .mapToObj(i ->
                                                (i + 1) + " " + marked.get(i).method()
                                                        + (marked.get(i).converged() ? "" : " (not converged)"))
                                        .collect(Collectors.joining(", ", "Estimates: ", "."))),
                contours(marked));
    }

    /** The criteria of the methods that have one, with every method's estimate numbered in the order of the legend. */
    private static List<Figure> contours(List<Fit> marked) {
        if (marked.isEmpty() || marked.get(0).design().isEmpty() || !ProfilePlots.isSmall(marked.get(0))) {
            return List.of();
        }
        Map<String, VarianceSurface> surfaces = new LinkedHashMap<>();
        marked.stream()
                .filter(fit -> fit.observations() <= ProfilePlots.MOST_ROWS / 10
                        && WholeFit.of(fit)
                                .randomEffects()
                                .get(0)
                                .covarianceStandardErrors()
                                .isPresent())
                .forEach(fit -> fit.capability(VarianceSurface.class)
                        .ifPresent(surface -> surfaces.put("Residual log-likelihood of " + fit.method(), surface)));
        marked.stream()
                .filter(Profiles::canProfile)
                // A residual likelihood is drawn already, and a simulated one is too dear for a grid.
                .filter(fit -> fit.capability(VarianceSurface.class).isEmpty()
                        && MethodNumber.LOG_LIKELIHOOD_ERROR.of(fit).isEmpty())
                .limit(1)
                .forEach(fit -> surfaces.put(
                        fit.isRestricted()
                                ? "Profile log-likelihood (full, not restricted)"
                                : "Profile log-likelihood of " + fit.method(),
                        Profiles.of(fit).varianceSurface()));
        double[][] estimates = IntStream.range(0, 2)
                .mapToObj(t -> marked.stream()
                        .mapToDouble(
                                fit -> WholeFit.of(fit).randomEffects().get(t).covariance()[0][0])
                        .toArray())
                .toArray(double[][]::new);
        double largest =
                Arrays.stream(estimates).flatMapToDouble(Arrays::stream).max().orElseThrow();
        // Two variances of zero give the axes no scale.
        if (largest == 0) {
            return List.of();
        }
        List<Axis> axes = Arrays.stream(estimates)
                .map(values -> Axis.of(
                        0,
                        2.2
                                * Math.max(
                                        0.1 * largest,
                                        Arrays.stream(values).max().orElseThrow())))
                .toList();
        List<Figure> figures = new ArrayList<>();
        surfaces.forEach((caption, surface) -> {
            List<RandomEffects> terms = WholeFit.of(marked.get(0)).randomEffects();
            Plot plot = Plot.of(
                    axes.get(0),
                    FixedKeys.ownerOfTerm(marked.get(0).recipe(), 0)
                                    .qualify(terms.get(0).group()) + " variance",
                    axes.get(1),
                    FixedKeys.ownerOfTerm(marked.get(0).recipe(), 1)
                                    .qualify(terms.get(1).group()) + " variance");
            drawContours(plot, surface, axes.get(0).high(), axes.get(1).high());
            markEstimates(plot, estimates, axes);
            figures.add(plot.figure(caption, ""));
        });
        return figures;
    }

    /** The fits with two scalar variances on the link scale. */
    private static List<Fit> marked(List<Fit> fits) {
        return fits.stream()
                .filter(fit -> LearnedPlaces.all(fit.recipe()).stream().noneMatch(LearnedPlaces::hasKernel))
                .filter(fit -> WholeFit.of(fit).randomEffects().size() == 2
                        && WholeFit.of(fit).randomEffects().stream()
                                .allMatch(term -> term.terms().size() == 1 && !term.isOnMeanScale()))
                .toList();
    }

    /** Estimates too close to be labelled apart share a label. */
    private static void markEstimates(Plot plot, double[][] estimates, List<Axis> axes) {
        Map<Integer, List<String>> labels = new TreeMap<>();
        for (int i = 0; i < estimates[0].length; i++) {
            int own = i;
            plot.point(Style.DOT.ink(), estimates[0][i], estimates[1][i]);
            int near = labels.keySet().stream()
                    .filter(other -> IntStream.range(0, 2)
                            .allMatch(t -> Math.abs(estimates[t][other] - estimates[t][own])
                                    < 0.045 * axes.get(t).high()))
                    .findFirst()
                    .orElse(i);
            labels.computeIfAbsent(near, key -> new ArrayList<>()).add(Integer.toString(i + 1));
        }
        if (estimates[0].length > 1) {
            labels.forEach((first, numbers) ->
                    plot.label(estimates[0][first], estimates[1][first], String.join(",", numbers)));
        }
    }

    /** Marching squares, on a grid that is finer near zero, where a likelihood in a variance changes fastest. */
    private static void drawContours(Plot plot, VarianceSurface surface, double width, double height) {
        double[] steps = IntStream.rangeClosed(0, GRID)
                .mapToDouble(i -> Math.pow((double) i / GRID, 1.6))
                .toArray();
        double[][] values = Arrays.stream(steps)
                .mapToObj(x -> Arrays.stream(steps)
                        .map(y -> surface.logLikelihood(x * width, y * height))
                        .toArray())
                .toArray(double[][]::new);
        double top = Arrays.stream(values).flatMapToDouble(Arrays::stream).max().orElseThrow();
        int[][] corners = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}};
        for (double drop : DROPS) {
            DoubleStream.Builder xs = DoubleStream.builder();
            DoubleStream.Builder ys = DoubleStream.builder();
            for (int cell = 0; cell < GRID * GRID; cell++) {
                for (int side = 0; side < 4; side++) {
                    int[] from = {cell / GRID + corners[side][0], cell % GRID + corners[side][1]};
                    int[] to = {cell / GRID + corners[side + 1][0], cell % GRID + corners[side + 1][1]};
                    double start = Math.max(top - 100, values[from[0]][from[1]]) - (top - drop);
                    double end = Math.max(top - 100, values[to[0]][to[1]]) - (top - drop);
                    if ((start < 0) != (end < 0)) {
                        double share = start / (start - end);
                        xs.add(width * (steps[from[0]] + share * (steps[to[0]] - steps[from[0]])));
                        ys.add(height * (steps[from[1]] + share * (steps[to[1]] - steps[from[1]])));
                    }
                }
                xs.add(Double.NaN);
                ys.add(Double.NaN);
            }
            plot.path(
                    (drop == 3 ? Style.CURVE : Style.RANGE).ink(),
                    xs.build().toArray(),
                    ys.build().toArray());
        }
    }
}
