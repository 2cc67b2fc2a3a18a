package dev.dusky.report.html;

import dev.dusky.design.Predictor;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Averaging;
import dev.dusky.internal.designs.Frequencies;
import dev.dusky.internal.fits.WholeFit;
import java.util.Arrays;
import java.util.List;

/**
 * Explains the marks in the figures of one formula's effects, and none that they lack.
 *
 * @param relative whether they show hazard ratios
 */
record EffectCaption(Fit fit, Predictor predictor, boolean relative, double level) {
    String of(Averaging averaging, List<Effect> effects, Observed observed, Axis scale) {
        boolean curves = effects.stream().anyMatch(effect -> !effect.across().hasLevels());
        boolean levels = effects.stream().anyMatch(effect -> effect.across().hasLevels());
        int predictors = fit.recipe().referenceValues().size();
        boolean others = effects.stream()
                .anyMatch(effect -> predictors > (effect.series().isPresent() ? 2 : 1));
        boolean bounded =
                effects.stream().flatMapToDouble(Effect::limits).findAny().isPresent();
        boolean overData = observed.values().length > 0
                && effects.stream().anyMatch(effect -> effect.across().positions().length > 0);
        return (curves && levels ? "Curves and solid points" : curves ? "Curves" : "Solid points")
                + " are " + meaning(curves, levels)
                + (relative
                                && effects.stream()
                                        .anyMatch(effect -> effect.series().isPresent())
                        ? " (in the first colour)"
                        : "")
                + population(averaging)
                + (bounded ? ", with " + Rounding.percent(level) + " Wald intervals." : ".")
                + (others ? " Other numbers are held at their means, and other factors' levels count equally." : "")
                + (overData ? data(effects, observed, scale, others) : "")
                + (relative && curves ? " Ticks show where the rows lie." : "");
    }

    private String meaning(boolean curves, boolean levels) {
        if (relative) {
            return "hazard ratios against " + (levels ? "the first level" : "") + (levels && curves ? " or " : "")
                    + (curves ? "a value near the mean" : "");
        }
        if (predictor != Predictor.MEAN) {
            return "the model's values";
        }
        return fit.categories().isEmpty() ? "the model's means" : "the model's mean positions among the categories";
    }

    private String population(Averaging averaging) {
        if (WholeFit.parts(fit).getOrDefault(predictor, fit).randomEffects().isEmpty()) {
            return "";
        }
        return relative
                ? ", within a group"
                : averaging == Averaging.ZERO ? " at random effects of zero" : " over the population of groups";
    }

    private String data(List<Effect> effects, Observed observed, Axis scale, boolean others) {
        double[] values = observed.values();
        int[] drawn = Thinning.scattered(values.length, EffectFigure.MOST_POINTS);
        String dots = fit.design().filter(Frequencies::isTabulated).isPresent()
                ? " rows, whatever their frequencies"
                : " observations";
        boolean jittered = observed.step() > 0
                || effects.stream().anyMatch(effect -> effect.across().spread() > 0);
        boolean averaged = effects.stream()
                .anyMatch(effect ->
                        effect.series().map(by -> by.positions().length > 0).orElse(true));
        return (jittered ? " Faint dots, jittered, are " : " Faint dots are ")
                + (drawn.length < values.length ? "a sample of " + drawn.length + dots : "the" + dots)
                + (averaged ? ", and rings are averages of the data" : "")
                + (others ? ", not adjusted for other predictors." : ".")
                + (Arrays.stream(drawn).anyMatch(row -> values[row] < scale.low() || values[row] > scale.high())
                        ? " An arrowhead is an observation beyond the axis."
                        : "");
    }
}
