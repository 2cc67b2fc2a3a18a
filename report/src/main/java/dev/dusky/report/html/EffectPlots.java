package dev.dusky.report.html;

import dev.dusky.design.Design;
import dev.dusky.design.Predictor;
import dev.dusky.design.Recipe;
import dev.dusky.design.Response;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.formula.LearnedRecipe;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Estimates;
import dev.dusky.inference.Means;
import dev.dusky.inference.PredictionType;
import dev.dusky.inference.Scale;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.internal.text.Names;
import dev.dusky.report.html.Figure.Ink;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The model over the data: a figure for each predictor of one formula, all on one scale. */
final class EffectPlots {
    private static final int MOST_FIGURES = 12;
    private static final int MOST_LEVELS = 30;

    private final Fit fit;
    private final Predictor predictor;
    private final Recipe formula;
    private final double level;

    /** Whether only ratios are known, as of hazards. */
    private final boolean relative;

    private final List<String> remarks = new ArrayList<>();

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
        List<Panel> panels = panels();
        Averaging averaging = relative || predictor == Predictor.DISPERSION ? Averaging.ZERO : Averaging.POPULATION;
        List<Effect> effects = effects(panels, averaging);
        if (effects.isEmpty() && !panels.isEmpty() && fit.scale() == EffectScale.CONDITIONAL_LINK) {
            // The population may have no mean, as under the inverse link.
            averaging = Averaging.ZERO;
            effects = effects(panels, averaging);
        }
        Observed observed = predictor == Predictor.MEAN ? Observed.of(fit) : Observed.NONE;
        Axis scale = scale(effects, observed);
        List<Figure> figures = effects.stream()
                .map(effect -> new EffectFigure(effect, observed, scale, scaleTitle()))
                .map(figure -> (relative ? figure.relative() : figure).draw())
                .toList();
        if (effects.size() < panels.size()) {
            List<Effect> drawn = effects;
            remark(
                    "The model gives no mean to draw for ",
                    panels.stream()
                            .map(Panel::across)
                            .filter(across -> drawn.stream()
                                    .noneMatch(effect -> effect.across().equals(across))));
        }
        return new Page.Section(
                heading(), List.of(), explanation(averaging, effects, observed, scale), figures, remarks);
    }

    /** What one figure shows. */
    private record Panel(Covariate across, Optional<Covariate> series) {}

    /** Two predictors that interact share a figure, with the one of fewer levels in colours. */
    private List<Panel> panels() {
        List<Covariate> all = Covariate.of(fit, formula);
        if (all.isEmpty()
                && predictor == Predictor.MEAN
                && !relative
                && fit.design().isPresent()) {
            return List.of(new Panel(
                    new Covariate("", Covariate.Kind.FACTOR, List.of("all rows"), new double[fit.observations()]),
                    Optional.empty()));
        }
        remark(
                fit.design().isEmpty() ? "A saved fit does not hold the range of " : "There is no range to draw for ",
                all.stream().filter(covariate -> !covariate.hasRange()));
        remark(
                "There are too many levels to draw for ",
                all.stream().filter(covariate -> covariate.levels().size() > MOST_LEVELS));
        List<Covariate> usable = all.stream()
                .filter(covariate -> covariate.hasRange() && covariate.levels().size() <= MOST_LEVELS)
                .toList();
        List<Set<String>> terms = LearnedRecipe.of(formula).termPredictors();
        List<Panel> panels = new ArrayList<>();
        Set<String> inColours = new HashSet<>();
        for (Covariate across : usable) {
            List<Covariate> partners = usable.stream()
                    .filter(other -> !other.equals(across)
                            && terms.stream()
                                    .anyMatch(term -> term.contains(across.name()) && term.contains(other.name()))
                            && coloursRather(other, across, usable))
                    .toList();
            partners.forEach(other ->
                    panels.add(new Panel(across, Optional.of(other.hasLevels() ? other : other.atQuartiles()))));
            partners.stream().filter(Covariate::hasLevels).forEach(other -> inColours.add(other.name()));
            if (partners.isEmpty()) {
                panels.add(new Panel(across, Optional.empty()));
            }
        }
        panels.removeIf(panel ->
                panel.series().isEmpty() && inColours.contains(panel.across().name()));
        remark(
                "To keep the page short, there is no figure for ",
                panels.stream().skip(MOST_FIGURES).map(Panel::across));
        return panels.subList(0, Math.min(panels.size(), MOST_FIGURES));
    }

    private static boolean coloursRather(Covariate one, Covariate other, List<Covariate> order) {
        ToIntFunction<Covariate> size =
                covariate -> covariate.hasLevels() ? covariate.levels().size() : Integer.MAX_VALUE;
        boolean few = one.hasLevels() ? one.levels().size() <= Ink.MOST_SERIES : one.kind() == Covariate.Kind.NUMBER;
        return few
                && Comparator.comparingInt(size)
                                .thenComparing(order::indexOf, Comparator.reverseOrder())
                                .compare(one, other)
                        < 0;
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
        DoubleSummaryStatistics core = DoubleStream.concat(
                        Arrays.stream(observed.range()), effects.stream().flatMapToDouble(Effect::estimates))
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
            case DISPERSION -> "dispersion parameter";
        };
    }

    private String explanation(Averaging averaging, List<Effect> effects, Observed observed, Axis scale) {
        boolean curves = effects.stream().anyMatch(effect -> !effect.across().hasLevels());
        boolean levels = effects.stream().anyMatch(effect -> effect.across().hasLevels());
        boolean others = effects.size() > 1
                || fit.recipe().referenceValues().size()
                        > 1
                                + (effects.stream()
                                                .anyMatch(effect ->
                                                        effect.series().isPresent())
                                        ? 1
                                        : 0);
        boolean bounded =
                effects.stream().flatMapToDouble(Effect::limits).findAny().isPresent();
        StringBuilder text =
                new StringBuilder(curves && levels ? "Curves and solid points" : curves ? "Curves" : "Solid points");
        text.append(
                relative
                        ? " are hazard ratios against " + (levels ? "the first level" : "")
                                + (levels && curves ? " or " : "") + (curves ? "a value near the mean" : "")
                        : predictor != Predictor.MEAN
                                ? " are the model's values"
                                : fit.categories().isEmpty()
                                        ? " are the model's means"
                                        : " are the model's mean position among the categories");
        if (!WholeFit.parts(fit).getOrDefault(predictor, fit).randomEffects().isEmpty()) {
            text.append(
                    relative
                            ? ", within a group"
                            : averaging == Averaging.ZERO
                                    ? " at random effects of zero"
                                    : " over the population of groups");
        }
        text.append(bounded ? ", with " + Rounding.percent(level) + " Wald intervals." : ".");
        text.append(others ? " Other numbers are held at their means, and other factors' levels count equally." : "");
        if (observed.values().length > 0) {
            text.append(
                            observed.step() > 0
                                            || effects.stream()
                                                    .anyMatch(effect ->
                                                            effect.across().spread() > 0)
                                    ? " Faint dots, jittered, are "
                                    : " Faint dots are ")
                    .append(
                            observed.values().length > EffectFigure.MOST_POINTS
                                    ? "a sample of " + EffectFigure.MOST_POINTS + " observations"
                                    : "the observations")
                    .append(", and rings are averages of the data")
                    .append(others ? ", not adjusted for other predictors." : ".");
            if (Arrays.stream(Thinning.scattered(observed.values().length, EffectFigure.MOST_POINTS))
                    .anyMatch(row ->
                            Double.isFinite(observed.values()[row]) && !scale.contains(observed.values()[row]))) {
                text.append(" An arrowhead is an observation beyond the axis.");
            }
        }
        return text.append(relative && curves ? " Ticks show where the rows lie." : "")
                .toString();
    }

    private void remark(String start, Stream<Covariate> covariates) {
        List<String> names = covariates.map(Covariate::name).distinct().toList();
        if (!names.isEmpty()) {
            remarks.add(start + Names.list(names) + ".");
        }
    }
}
