package dev.dusky.report.html;

import dev.dusky.design.Predictor;
import dev.dusky.fit.Attempt;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.PosteriorDraws;
import dev.dusky.inference.Interval;
import dev.dusky.inference.MarginalMeans;
import dev.dusky.report.content.Comparison;
import dev.dusky.report.content.Numbers;
import dev.dusky.report.content.Wording;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** The estimates of several methods side by side. Figures of one unit have the same axis and the same lines. */
final class ComparisonSections {
    private static final int MOST_QUANTITIES = 24;
    private static final int COLUMNS = 4;
    private static final String UNCONVERGED = " \u2020";

    private final Comparison comparison;
    private final Map<Fit, List<Bounded>> numbers = new LinkedHashMap<>();

    /** One quantity by each method that estimates it. */
    private record Compared(String name, Unit unit, Map<Fit, Interval> intervals) {}

    ComparisonSections(Comparison comparison) {
        this.comparison = comparison;
        comparison.fitted().forEach(attempt -> numbers.put(attempt.fit(), Bounded.of(attempt.fit(), Optional.empty())));
    }

    List<Page.Section> all() {
        Fit any = comparison.fitted().get(0).fit();
        return List.of(
                methods(),
                section(
                        Wording.qualified("Variance components", any),
                        any,
                        compared(fit -> !VarianceSection.isOnMeanScale(fit), key -> !key.isFixedEffect())),
                section(
                        "Variance components on the scale of the mean",
                        any,
                        compared(VarianceSection::isOnMeanScale, key -> !key.isFixedEffect())),
                fixedEffects("Fixed effects", EffectScale.CONDITIONAL_LINK),
                fixedEffects("Fixed effects of the population average", EffectScale.MARGINAL_LINK),
                fixedEffects("Fixed effects on the scale of the mean", EffectScale.MARGINAL_MEAN),
                section("Population means", any, means()));
    }

    private Page.Section methods() {
        boolean restricted = numbers.keySet().stream().anyMatch(Fit::isRestricted);
        return new Page.Section(
                "",
                new GridBuilder<>(comparison.fitted())
                        .text("Method", Attempt::method)
                        .text(
                                "State",
                                attempt -> !attempt.fit().converged()
                                        ? "NOT CONVERGED"
                                        : comparison.recommended().equals(Optional.of(attempt.fit()))
                                                ? "recommended"
                                                : "converged")
                        .alarming(attempt -> !attempt.fit().converged())
                        .numbers(
                                "Log-likelihood",
                                attempt -> attempt.fit().logLikelihood().orElse(Double.NaN),
                                Rounding::criterion)
                        .numbers("AIC", attempt -> attempt.fit().aic().orElse(Double.NaN), Rounding::criterion)
                        .text(
                                "Criterion",
                                attempt -> restricted
                                                && attempt.fit().logLikelihood().isPresent()
                                        ? attempt.fit().isRestricted() ? "restricted" : "full"
                                        : "")
                        .numbers(
                                "Seconds",
                                attempt -> attempt.time().isZero() ? Double.NaN : Comparison.seconds(attempt),
                                seconds -> Double.isNaN(seconds) ? "" : Numbers.fixed(seconds, 2))
                        .build(
                                "",
                                (restricted ? "A restricted log-likelihood cannot be compared with a full one. " : "")
                                        + "Below, each estimate has its 95% Wald interval, where its method gives one"
                                        + (numbers.keySet().stream()
                                                        .anyMatch(fit -> fit.capability(PosteriorDraws.class)
                                                                .isPresent())
                                                ? "; a sampled parameter has its posterior interval."
                                                : ".")
                                        + (numbers.keySet().stream().allMatch(Fit::converged)
                                                ? ""
                                                : UNCONVERGED + " Did not converge, and is drawn hollow and dashed.")),
                "",
                List.of(),
                List.of());
    }

    private Page.Section fixedEffects(String heading, EffectScale scale) {
        return numbers.keySet().stream()
                .filter(fit -> fit.scale() == scale)
                .findFirst()
                .map(first ->
                        section(heading, first, compared(fit -> fit.scale() == scale, ParameterKey::isFixedEffect)))
                // The population means draw what the marginal methods estimate.
                .map(section -> scale == EffectScale.CONDITIONAL_LINK
                        ? section
                        : new Page.Section(heading, section.grids(), "", List.of(), section.remarks()))
                .orElse(Page.Section.NONE);
    }

    private List<Compared> compared(Predicate<Fit> methods, Predicate<ParameterKey> wanted) {
        // The marginal methods' keys count their own cells, which the name tells apart.
        Map<String, Compared> byName = new LinkedHashMap<>();
        numbers.forEach((fit, own) -> own.stream()
                .filter(number -> methods.test(fit) && wanted.test(number.key()))
                .forEach(number -> byName.computeIfAbsent(
                                number.name(), name -> new Compared(name, number.unit(), new LinkedHashMap<>()))
                        .intervals()
                        .put(fit, number.interval())));
        return List.copyOf(byName.values());
    }

    /** These put all methods on one scale. */
    private List<Compared> means() {
        Map<String, Compared> byCell = new LinkedHashMap<>();
        Unit unit = new Unit(Unit.Kind.CONSTANT, Predictor.MEAN, "");
        for (Fit fit : numbers.keySet()) {
            String factors = String.join(":", MarginalMeans.factors(fit));
            Comparison.cellIntervals(fit, Bounded.USUAL_LEVEL)
                    .forEach(mean -> byCell.computeIfAbsent(
                                    mean.name(),
                                    name -> new Compared(
                                            factors.isEmpty() ? name : factors + " = " + name,
                                            unit,
                                            new LinkedHashMap<>()))
                            .intervals()
                            .put(fit, mean));
        }
        return List.copyOf(byCell.values());
    }

    private Page.Section section(String heading, Fit example, List<Compared> all) {
        List<Compared> shown = all.subList(0, Math.min(all.size(), MOST_QUANTITIES));
        List<Fit> fits = numbers.keySet().stream()
                .filter(fit ->
                        shown.stream().anyMatch(quantity -> quantity.intervals().containsKey(fit)))
                .toList();
        List<Page.Grid> grids = new ArrayList<>();
        for (int first = 0; first < shown.size(); first += COLUMNS) {
            GridBuilder<Fit> table =
                    new GridBuilder<>(fits).text("Method", this::label).alarming(fit -> !fit.converged());
            shown.stream()
                    .skip(first)
                    .limit(COLUMNS)
                    .forEach(quantity -> table.numbers(
                            quantity.name(),
                            fit -> line(quantity, fit).interval().estimate()));
            grids.addAll(table.build("", ""));
        }
        Function<Compared, List<Forest.Line>> lines =
                quantity -> fits.stream().map(fit -> line(quantity, fit)).toList();
        List<Figure> figures = shown.stream()
                .filter(quantity -> fits.size() > 1)
                .map(quantity -> Forest.of(
                        quantity.name(),
                        quantity.unit()
                                .axis(Forest.reach(shown.stream()
                                        .filter(other -> other.unit().equals(quantity.unit()))
                                        .flatMap(other -> lines.apply(other).stream())
                                        .toList())),
                        quantity.unit().axisTitle(example),
                        lines.apply(quantity)))
                .toList();
        return new Page.Section(
                heading,
                grids,
                "",
                figures,
                all.size() > shown.size()
                        ? List.of("These are the first " + shown.size() + " of " + all.size() + ".")
                        : List.of());
    }

    private Forest.Line line(Compared quantity, Fit fit) {
        Interval own = quantity.intervals().getOrDefault(fit, new Interval("", Double.NaN, Double.NaN, Double.NaN));
        return new Forest.Line(new Interval(label(fit), own.estimate(), own.lower(), own.upper()), !fit.converged());
    }

    private String label(Fit fit) {
        return fit.method()
                + (!fit.converged() ? UNCONVERGED : comparison.recommended().equals(Optional.of(fit)) ? " *" : "");
    }
}
