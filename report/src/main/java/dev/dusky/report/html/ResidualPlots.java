package dev.dusky.report.html;

import dev.dusky.data.Table;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.internal.fits.EffectsOnRows;
import dev.dusky.report.content.Numbers;
import dev.dusky.report.content.Wording;
import dev.dusky.report.html.Figure.Style;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Residuals against the fitted values, the normal and the numeric predictors. */
final class ResidualPlots {
    private static final int MOST_POINTS = 700;
    private static final int LARGEST = 50;
    private static final int MOST_NAMED = 5;
    private static final int MOST_PREDICTORS = 3;
    private static final int BINS = 100;
    private static final int STEPS = 30;

    private final ResidualCloud cloud;
    private final int[] largest;
    private final int[] drawn;
    private final Axis up;

    private ResidualPlots(ResidualCloud cloud) {
        this.cloud = cloud;
        largest = Thinning.farthest(cloud.values(), LARGEST);
        drawn = IntStream.concat(
                        Arrays.stream(Thinning.scattered(cloud.values().length, MOST_POINTS)), Arrays.stream(largest))
                .distinct()
                .toArray();
        up = Axis.around(cloud.values(), new double[] {0});
    }

    static Page.Section of(Fit fit) {
        ResidualPlots plots = new ResidualPlots(ResidualCloud.of(fit));
        if (plots.largest.length == 0) {
            return Page.Section.NONE;
        }
        boolean hasEffects = fit.scale() == EffectScale.CONDITIONAL_LINK
                && fit.randomEffects().stream()
                        .flatMap(term -> Arrays.stream(term.covariance()))
                        .flatMapToDouble(Arrays::stream)
                        .anyMatch(entry -> entry != 0);
        Table data = fit.design().orElseThrow().data();
        int[] places = plots.places(data);
        List<Figure> figures = new ArrayList<>(List.of(
                plots.againstFixedPart(fit, places, hasEffects).orElseGet(() -> plots.againstFitted(hasEffects))));
        if (plots.cloud.kind().isNormal()) {
            figures.add(plots.againstNormal(hasEffects));
            figures.add(new ResidualPlots(plots.cloud.sizes())
                    .scatterOfFitted("absolute residual")
                    .figure("Size against fitted values", "The curve is level if the model has the variance right."));
        }
        List<Covariate> covariates = Covariate.of(fit, fit.recipe());
        // One predictor alone would repeat the first figure.
        covariates.stream()
                .filter(covariate -> covariates.size() > 1
                        && covariate.positions().length > 0
                        && covariate.hasRange()
                        && covariate.fitsAcross())
                .sorted(Comparator.comparing(Covariate::hasLevels))
                .limit(MOST_PREDICTORS)
                .forEach(covariate -> {
                    double[] values = Arrays.stream(places)
                            .mapToDouble(row -> covariate.positions()[row])
                            .toArray();
                    figures.add(plots.scatter(
                                    values,
                                    covariate.spread(),
                                    covariate.axis(),
                                    covariate.name(),
                                    plots.cloud.kind().label)
                            .figure("Residuals against " + covariate.name(), ""));
                });
        return Page.Section.ofFigures("Residuals", plots.explanation(hasEffects), figures);
    }

    /** The position in the fitted data of each residual's row. */
    private int[] places(Table data) {
        int[] byNumber = new int
                [IntStream.range(0, data.rowCount()).map(data::rowNumber).max().orElse(0) + 1];
        IntStream.range(0, data.rowCount()).forEach(row -> byNumber[data.rowNumber(row)] = row);
        return Arrays.stream(cloud.rows())
                .mapToInt(number -> byNumber[(int) number])
                .toArray();
    }

    private String explanation(boolean hasEffects) {
        long outliers = IntStream.range(0, cloud.values().length)
                .filter(cloud::isOutlier)
                .count();
        return Wording.capitalised(cloud.kind().label) + "s"
                + (hasEffects ? ", given the predicted random effects. " : ". ")
                + cloud.kind().meaning
                + " A red curve is a local mean, and that of the residuals should stay near zero."
                + (outliers == 0
                        ? ""
                        : " Red dots lie beyond \u00b1" + Numbers.fixed(cloud.cutoff(), 2)
                                + ", where a true model has any in about one data set of twenty;"
                                + " the farthest have their row numbers.")
                + (drawn.length < cloud.values().length
                        ? " The scatter plots show the " + LARGEST + " largest and a sample of " + MOST_POINTS + "."
                        : "");
    }

    /** Predicted effects are shrunk, so even a true model's residuals rise with fitted values that include them. */
    private Optional<Figure> againstFixedPart(Fit fit, int[] places, boolean hasEffects) {
        if (!hasEffects) {
            return Optional.empty();
        }
        double[] ofRows = EffectsOnRows.fixedPart(fit, fit.design().orElseThrow());
        double[] fixed = Arrays.stream(places).mapToDouble(row -> ofRows[row]).toArray();
        String title = "fixed part" + (fit.link().equals("identity") ? " of the mean" : ", " + fit.link() + " scale");
        return Arrays.stream(fixed).allMatch(value -> value == fixed[0])
                ? Optional.empty()
                : Optional.of(scatter(fixed, 0, Axis.around(fixed), title, cloud.kind().label)
                        .figure("Residuals against the fixed part", ""));
    }

    private Figure againstFitted(boolean hasEffects) {
        return scatterOfFitted(cloud.kind().label)
                .figure(
                        "Residuals against fitted values",
                        hasEffects ? "Predicted effects are shrunk, so even a true model's curve rises." : "");
    }

    private Plot scatterOfFitted(String upTitle) {
        double[] fitted = cloud.fitted();
        boolean relative = cloud.kind() == ResidualCloud.Kind.MARTINGALE;
        DoubleSummaryStatistics range = Arrays.stream(fitted).summaryStatistics();
        // Means that span orders of magnitude would crowd at the left.
        boolean logarithmic = range.getMin() > 0
                && (relative
                        || (cloud.kind() == ResidualCloud.Kind.QUANTILE
                                && range.getMax() > Math.max(1, 10 * range.getMin())));
        double[] across = logarithmic ? Arrays.stream(fitted).map(Math::log).toArray() : fitted;
        Axis axis = Axis.around(across);
        return scatter(
                across,
                0,
                logarithmic ? axis.asRatios() : axis,
                relative ? "fitted relative hazard" : "fitted mean",
                upTitle);
    }

    private Plot scatter(double[] across, double spread, Axis axis, String title, String upTitle) {
        SplittableRandom jitter = new SplittableRandom(1);
        Plot plot = Plot.of(axis, title, up, upTitle);
        plot.horizontal(Style.ZERO, 0);
        for (int i : drawn) {
            boolean outlier = cloud.isOutlier(i);
            plot.point(
                    (outlier ? Style.OUTLIER : Style.DATUM).ink(),
                    across[i] + (outlier ? 0 : spread * (jitter.nextDouble() - 0.5)),
                    cloud.values()[i]);
        }
        Bins bins = Bins.of(
                across,
                cloud.values(),
                IntStream.range(0, across.length)
                        .mapToDouble(i -> cloud.typical().test(i) ? 1 : 0)
                        .toArray(),
                BINS);
        double[] centres = bins.across();
        if (centres.length <= 4) {
            plot.path(Style.SMOOTH.ink(), centres, bins.means());
        } else {
            double[] places = IntStream.rangeClosed(0, STEPS)
                    .mapToDouble(step -> centres[0] + step * (centres[centres.length - 1] - centres[0]) / STEPS)
                    .toArray();
            plot.path(
                    Style.SMOOTH.ink(),
                    places,
                    Arrays.stream(places).map(bins::smoothed).toArray());
        }
        name(plot, i -> across[i]);
        return plot;
    }

    private Figure againstNormal(boolean hasEffects) {
        double[] typical = IntStream.range(0, cloud.values().length)
                .filter(cloud.typical())
                .mapToDouble(i -> cloud.values()[i])
                .toArray();
        boolean scaled = cloud.kind() != ResidualCloud.Kind.QUANTILE;
        QuantilePlot quantiles = scaled
                ? QuantilePlot.ofAnyScale(typical, cloud.kind().label)
                : QuantilePlot.standard(typical, cloud.kind().label);
        Arrays.stream(largest)
                .filter(i -> cloud.isOutlier(i) && cloud.typical().test(i))
                .forEach(i -> quantiles.plot.point(
                        Style.OUTLIER.ink(), quantiles.placeOf(cloud.values()[i]), cloud.values()[i]));
        name(quantiles.plot, i -> cloud.typical().test(i) ? quantiles.placeOf(cloud.values()[i]) : Double.NaN);
        return quantiles.plot.figure(
                "Residuals against the normal",
                (scaled
                                ? "The line joins the quartiles."
                                : "Points that rise more steeply than the line mean overdispersion."
                                        + (hasEffects
                                                ? " A true model's may rise less, as the effects absorb noise."
                                                : ""))
                        + (typical.length < cloud.values().length
                                ? " These are a random " + Rounding.count(typical.length) + "."
                                : ""));
    }

    private void name(Plot plot, IntToDoubleFunction across) {
        Arrays.stream(largest)
                .filter(i -> cloud.isOutlier(i) && Double.isFinite(across.applyAsDouble(i)))
                .limit(MOST_NAMED)
                .forEach(i -> plot.label(across.applyAsDouble(i), cloud.values()[i], "row " + (long) cloud.rows()[i]));
    }
}
