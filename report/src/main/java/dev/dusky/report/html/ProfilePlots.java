package dev.dusky.report.html;

import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.formula.LearnedPlaces;
import dev.dusky.inference.Profiles;
import dev.dusky.report.html.Figure.Style;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The profiles of a fit. They take many fits, so only small models get them. */
final class ProfilePlots {
    static final int MOST_ROWS = 10_000;
    private static final int MOST_PARAMETERS = 16;
    private static final int MOST_PLACES = 200;
    private static final int STEPS = 8;

    private ProfilePlots() {}

    static Page.Section of(Fit fit, double level) {
        if (fit.design().isEmpty() || !isSmall(fit) || !Profiles.canProfile(fit)) {
            return Page.Section.NONE;
        }
        if (Profiles.isSlow(fit)) {
            return Page.Section.ofRemarks(
                    "Profiles",
                    List.of("The curves are left out, as they could take minutes by this method. Profile intervals can"
                            + " be asked for."));
        }
        Table curves = Profiles.of(fit).curves();
        double cutoff = Math.pow(QuantilePlot.normal((1 + level) / 2), 2);
        List<Figure> figures = IntStream.range(0, curves.rowCount())
                .mapToObj(curves.column("quantity")::cell)
                .distinct()
                .map(name -> curves.where("quantity", String.valueOf(name)))
                .filter(curve -> curve.rowCount() > 2)
                .map(curve -> figure(curve, cutoff))
                .toList();
        double highest =
                Arrays.stream(curves.column("deviance").numbers()).max().orElse(0);
        return Page.Section.ofFigures(
                "Profiles",
                "Twice the fall in " + criterion(fit) + " when one parameter is held and the others are refitted."
                        + (highest > cutoff
                                ? " The values under the dashed line make up the " + Rounding.percent(level)
                                        + " profile interval."
                                : "")
                        + (fit.isRestricted() && !Profiles.areResidual(fit)
                                ? " The fit itself is by REML, so its estimates differ from these minima."
                                : ""),
                figures);
    }

    static boolean isSmall(Fit fit) {
        return fit.observations() <= MOST_ROWS
                && fit.parameterCount() <= MOST_PARAMETERS
                && LearnedPlaces.all(fit.recipe()).stream()
                        .filter(LearnedPlaces::hasKernel)
                        .map(LearnedPlaces::covariance)
                        .allMatch(kernel -> kernel.isChain() || kernel.places().largestGroup() <= MOST_PLACES);
    }

    private static String criterion(Fit fit) {
        return Profiles.areResidual(fit)
                ? "the residual log-likelihood"
                : fit.isRestricted() ? "the full (not the restricted) log-likelihood" : "the log-likelihood";
    }

    /** The signed root of the deviance is nearly straight, so it is what is interpolated (Bates and Watts, 1988). */
    private static Figure figure(Table curve, double cutoff) {
        double[] values = curve.column("value").numbers();
        double[] deviances = curve.column("deviance").numbers();
        int least = IntStream.range(0, values.length)
                .boxed()
                .min(Comparator.comparingDouble(i -> deviances[i]))
                .orElseThrow();
        // A profile that runs down to a standard deviation of zero is smooth in the variance, and so ends level.
        DoubleUnaryOperator smooth = values[0] == 0 && least > 0 ? value -> value * value : value -> value;
        MonotoneCubic root = new MonotoneCubic(
                Arrays.stream(values).map(smooth).toArray(),
                IntStream.range(0, values.length)
                        .mapToDouble(i -> Math.signum(i - least) * Math.sqrt(Math.max(0, deviances[i])))
                        .toArray());
        double[] places = IntStream.rangeClosed(0, STEPS * (values.length - 1))
                .mapToDouble(i -> i % STEPS == 0
                        ? values[i / STEPS]
                        : values[i / STEPS] + (values[i / STEPS + 1] - values[i / STEPS]) * (i % STEPS) / STEPS)
                .toArray();
        double top = Math.max(cutoff, Arrays.stream(deviances).max().orElseThrow());
        Plot plot = Plot.of(Axis.around(values), "", Axis.of(-0.02 * top, 1.04 * top), "deviance");
        plot.horizontal(Style.GUIDE, cutoff);
        plot.path(
                Style.CURVE.ink(),
                places,
                Arrays.stream(places)
                        .map(smooth)
                        .map(place -> Math.pow(root.at(place), 2))
                        .toArray());
        return plot.figure(String.valueOf(curve.column("quantity").cell(0)), "");
    }
}
