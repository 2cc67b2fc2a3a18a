package dev.dusky.report.html;

import dev.dusky.design.Recipe;
import dev.dusky.fit.Fit;
import dev.dusky.formula.LearnedRecipe;
import dev.dusky.internal.text.Names;
import dev.dusky.report.html.Figure.Ink;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** Chooses the figures for a formula's predictors, and says which get none. */
final class EffectPanels {
    private static final int MOST_FIGURES = 12;
    private static final int MOST_LEVELS = 30;

    final List<String> remarks = new ArrayList<>();
    private final Fit fit;
    private final Recipe formula;

    EffectPanels(Fit fit, Recipe formula) {
        this.fit = fit;
        this.formula = formula;
    }

    /** What one figure shows. */
    record Panel(Covariate across, Optional<Covariate> series) {}

    /**
     * Two predictors that interact share a figure, with the one of fewer levels in colours.
     *
     * @param overall whether a formula with no predictor gets a figure of its one mean
     */
    List<Panel> panels(boolean overall) {
        List<Covariate> all = Covariate.of(fit, formula);
        if (all.isEmpty() && overall && fit.design().isPresent()) {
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

    void remark(String start, Stream<Covariate> covariates) {
        List<String> names = covariates.map(Covariate::name).distinct().toList();
        if (!names.isEmpty()) {
            remarks.add(start + Names.list(names) + ".");
        }
    }
}
