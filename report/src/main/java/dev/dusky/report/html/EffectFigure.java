package dev.dusky.report.html;

import dev.dusky.report.html.Figure.Ink;
import dev.dusky.report.html.Figure.Style;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Draws an effect over the data. A factor whose names do not fit along the bottom is turned on its side. */
final class EffectFigure {
    static final int MOST_POINTS = 400;
    private static final int BINS = 10;
    private static final int RUG = 150;

    private final Effect effect;
    private final Covariate across;
    private final Observed observed;
    private final Axis scale;
    private final boolean sideways;
    private final Plot plot;

    /** The share of a level's room that each series has. */
    private final double lane;

    EffectFigure(Effect effect, Observed responses, Axis scale, String scaleTitle) {
        this.effect = effect;
        this.scale = scale;
        across = effect.across();
        observed = across.positions().length == 0 ? Observed.NONE : responses;
        lane = across.hasLevels() ? 0.7 / effect.curves().size() : 0;
        sideways = !across.fitsAcross();
        plot = sideways
                ? Plot.ofRows(
                        scale,
                        scaleTitle,
                        across.levels(),
                        Math.max(
                                150 / across.levels().size(),
                                9 * effect.curves().size()))
                : Plot.of(across.axis(), across.name(), scale, scaleTitle);
    }

    /** Marks no effect, and where the rows lie, for a scale on which the data have no place. */
    EffectFigure relative() {
        if (sideways) {
            plot.vertical(Style.ZERO, 0);
        } else {
            plot.horizontal(Style.ZERO, 0);
        }
        for (int row : Thinning.scattered(across.hasLevels() ? 0 : across.positions().length, RUG)) {
            double at = across.positions()[row];
            plot.line(Style.RANGE.ink(), at, scale.low(), at, scale.low() + 0.03 * (scale.high() - scale.low()));
        }
        return this;
    }

    Figure draw() {
        double[] owners = effect.series().map(Covariate::positions).orElse(new double[0]);
        boolean split = owners.length > 0;
        SplittableRandom jitter = new SplittableRandom(1);
        double height = Math.min(0.3 * observed.step(), 0.07 * (scale.high() - scale.low()));
        double spread =
                across.spread() / (split && across.hasLevels() ? effect.curves().size() : 1);
        for (int row : Thinning.scattered(observed.values().length, MOST_POINTS)) {
            int series = split ? (int) owners[row] : -1;
            double at = shifted(across.positions()[row], series) + (jitter.nextDouble() - 0.5) * spread;
            point(new Ink(Style.DATUM, series), at, observed.values()[row] + (jitter.nextDouble() - 0.5) * height);
        }
        for (int curve = 0; curve < effect.curves().size(); curve++) {
            int series = effect.series().isPresent() ? curve : -1;
            model(effect.curves().get(curve), series);
            if (split || series < 0) {
                averages(series, row -> !split || owners[row] == series);
            }
        }
        return plot.figure(
                (across.name().isEmpty() ? "Overall mean" : across.name())
                        + effect.series().map(by -> ", by " + by.name()).orElse(""),
                "",
                effect.series().stream()
                        .flatMap(by -> by.levels().stream().map(level -> by.name() + " = " + level))
                        .toList());
    }

    private void model(Effect.Curve curve, int series) {
        Ink line = new Ink(Style.CURVE, series);
        if (!across.hasLevels()) {
            plot.band(new Ink(Style.BAND, series), curve.places(), curve.lower(), curve.upper());
            plot.path(line, curve.places(), curve.estimates());
            return;
        }
        for (int i = 0; i < curve.places().length; i++) {
            double at = shifted(curve.places()[i], series);
            if (sideways) {
                plot.line(line, curve.lower()[i], -at, curve.upper()[i], -at);
            } else {
                plot.line(line, at, curve.lower()[i], at, curve.upper()[i]);
            }
            point(new Ink(Style.DOT, series), at, curve.estimates()[i]);
        }
    }

    /** A level's average stands beside the model's mean, which would hide it. */
    private void averages(int series, IntPredicate own) {
        double[] weights = IntStream.range(0, observed.values().length)
                .mapToDouble(row -> own.test(row) ? observed.weights()[row] : 0)
                .toArray();
        long count = Arrays.stream(weights).filter(weight -> weight > 0).count();
        if (count > 0) {
            Bins bins = Bins.of(
                    across.positions(),
                    observed.values(),
                    weights,
                    across.hasLevels() ? across.levels().size() : (int) Math.max(2, Math.min(BINS, count / 8)));
            for (int bin = 0; bin < bins.means().length; bin++) {
                point(
                        new Ink(Style.AVERAGE, series),
                        shifted(bins.across()[bin], series)
                                + Math.min(0.35 * lane, 0.035 * across.levels().size()),
                        bins.means()[bin]);
            }
        }
    }

    private double shifted(double place, int series) {
        return series < 0 ? place : place + lane * (series - (effect.curves().size() - 1) / 2.0);
    }

    private void point(Ink ink, double place, double value) {
        double atX = sideways ? value : place;
        double atY = sideways ? -place : value;
        plot.point(ink, atX, atY);
        plot.overflow(Style.RANGE.ink(), atX, atY);
    }
}
