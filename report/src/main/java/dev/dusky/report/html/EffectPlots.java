package dev.dusky.report.html;

import dev.dusky.design.Design;
import dev.dusky.design.Predictor;
import dev.dusky.design.Recipe;
import dev.dusky.design.Response;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Estimates;
import dev.dusky.inference.Means;
import dev.dusky.inference.PredictionType;
import dev.dusky.inference.Scale;
import dev.dusky.internal.predictors.PredictorModel;
import dev.dusky.report.html.EffectPanels.Panel;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The model over the data: a figure for each predictor of one formula, all on one scale. */
final class EffectPlots {

    private final Fit fit;
    private final Predictor predictor;
    private final Recipe formula;
    private final double level;

    /** Whether only ratios are known, as of hazards. */
    private final boolean relative;

    private EffectPlots(Fit fit, Predictor predictor, double level) {
        this.fit = fit;
        this.predictor = predictor;
        this.level = level;
        formula = fit.recipe().predictors().getOrDefault(predictor, fit.recipe());
        relative = fit.recipe().model().absorbsIntercept() && fit.categories().isEmpty();
    }

    static List<Page.Section> of(Fit fit, double level) {
        return Stream.concat(Stream.of(Predictor.MEAN), fit.recipe().predictors().keySet().stream())
                .map(predictor -> new EffectPlots(fit, predictor, level))
                .map(plots -> Page.Section.guarded(plots.heading(), plots::section))
                .toList();
    }

    private String heading() {
        return predictor == Predictor.MEAN ? "" : "The " + predictor.label() + " formula";
    }

    private Page.Section section() {
        EffectPanels chosen = new EffectPanels(fit, formula);
        List<Panel> panels = chosen.panels(predictor == Predictor.MEAN && !relative);
        Averaging averaging = relative || predictor == Predictor.DISPERSION ? Averaging.ZERO : Averaging.POPULATION;
        List<Effect> effects = effects(panels, averaging);
        if (fit.scale() == EffectScale.CONDITIONAL_LINK
                && (effects.size() < panels.size() || effects.stream().anyMatch(Effect::hasGaps))) {
            // The population may have no mean, as under the inverse link.
            List<Effect> atZero = effects(panels, Averaging.ZERO);
            if (atZero.stream().flatMapToDouble(Effect::estimates).count()
                    > effects.stream().flatMapToDouble(Effect::estimates).count()) {
                averaging = Averaging.ZERO;
                effects = atZero;
            }
        }
        Observed observed = predictor == Predictor.MEAN ? Observed.of(fit) : Observed.NONE;
        Axis scale = scale(effects, observed);
        List<Figure> figures = effects.stream()
                .map(effect -> new EffectFigure(effect, observed, scale, scaleTitle()))
                .map(figure -> (relative ? figure.relative() : figure).draw())
                .toList();
        if (effects.size() < panels.size()) {
            List<Effect> drawn = effects;
            chosen.remark(
                    "The model gives no mean to draw for ",
                    panels.stream()
                            .map(Panel::across)
                            .filter(across -> drawn.stream()
                                    .noneMatch(effect -> effect.across().equals(across))));
        }
        return new Page.Section(
                heading(),
                List.of(),
                new EffectCaption(fit, predictor, relative, level).of(averaging, effects, observed, scale),
                figures,
                chosen.remarks);
    }

    private List<Effect> effects(List<Panel> panels, Averaging averaging) {
        Means means = Means.of(fit)
                .averaging(averaging)
                .scale(relative ? Scale.LINK : Scale.RESPONSE)
                .type(
                        switch (predictor) {
                            case MEAN -> PredictionType.MEAN;
                            case ZERO_INFLATION -> PredictionType.ZERO;
                            case DISPERSION -> PredictionType.DISPERSION;
                        });
        return panels.stream()
                .map(panel -> effect(panel, means))
                .filter(effect -> effect.estimates().findAny().isPresent())
                .toList();
    }

    private Effect effect(Panel panel, Means overall) {
        List<Covariate> by = Stream.concat(panel.series().stream(), Stream.of(panel.across()))
                .filter(covariate -> !covariate.name().isEmpty())
                .toList();
        Means means = overall.by(by.stream().map(Covariate::name).toList());
        for (Covariate covariate : by) {
            means = covariate.onGrid(means);
        }
        Estimates cells = means.estimates();
        return Effect.of(
                panel.across(),
                panel.series(),
                cells.cells(),
                (relative ? ratios(cells, panel.across()) : cells).table(level));
    }

    /** Against the first level, or the place nearest the mean. */
    private static Estimates ratios(Estimates cells, Covariate across) {
        double[] grid = across.grid();
        double mean = across.hasLevels()
                ? 0
                : Arrays.stream(across.positions())
                        .filter(Double::isFinite)
                        .average()
                        .orElse(0);
        List<String> names = cells.list().stream().map(Estimate::name).toList();
        String reference = names.get(
                across.hasLevels()
                        ? 0
                        : IntStream.range(0, grid.length)
                                .boxed()
                                .min(Comparator.comparingDouble(i -> Math.abs(grid[i] - mean)))
                                .orElseThrow());
        Map<String, Map<String, Double>> contrasts = new LinkedHashMap<>();
        names.forEach(name ->
                contrasts.put(name, name.equals(reference) ? Map.of(name, 0.0) : Map.of(name, 1.0, reference, -1.0)));
        return cells.contrasts(contrasts);
    }

    private Axis scale(List<Effect> effects, Observed observed) {
        double[] range = observed.range();
        // A curve that runs far beyond the data would flatten them.
        double reach = range.length > 0 && range[1] > range[0] ? range[1] - range[0] : Double.NaN;
        DoubleSummaryStatistics core = DoubleStream.concat(
                        Arrays.stream(range),
                        effects.stream()
                                .flatMapToDouble(Effect::estimates)
                                .map(value -> Double.isNaN(reach)
                                        ? value
                                        : Math.max(range[0] - reach, Math.min(range[1] + reach, value))))
                .summaryStatistics();
        // A band may be all but endless, as under separation.
        double slack =
                observed.values().length > 0 ? (core.getMax() - core.getMin()) / 2 : relative ? 5 : 10 * core.getMax();
        Axis axis = Axis.around(DoubleStream.concat(
                DoubleStream.of(core.getMin(), core.getMax(), predictor == Predictor.MEAN ? core.getMin() : 0),
                effects.stream()
                        .flatMapToDouble(Effect::limits)
                        .map(limit -> Math.max(core.getMin() - slack, Math.min(core.getMax() + slack, limit)))));
        List<String> categories = predictor == Predictor.MEAN ? fit.categories() : List.of();
        return relative
                ? axis.asRatios()
                : categories.isEmpty() || categories.size() > 12
                        ? axis
                        : axis.marked(IntStream.range(0, categories.size())
                                .mapToObj(k -> new Axis.Tick(k + 1, categories.get(k))));
    }

    private String scaleTitle() {
        Optional<Response> response = fit.design().map(Design::response);
        String label = response.map(own -> own.wrapper().isPresent()
                        ? "proportion " + own.columns().get(0).name()
                        : own.label())
                .orElse("mean response");
        return switch (predictor) {
            case MEAN ->
                relative ? "hazard ratio" : fit.categories().isEmpty() || label.length() <= 24 ? label : "category";
            case ZERO_INFLATION -> "probability of a structural zero";
            case DISPERSION -> ((PredictorModel) formula.model()).modelled();
        };
    }
}
