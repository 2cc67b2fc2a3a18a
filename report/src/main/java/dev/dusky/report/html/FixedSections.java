package dev.dusky.report.html;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Predictor;
import dev.dusky.fit.Fit;
import dev.dusky.formula.LearnedRecipe;
import dev.dusky.inference.Interval;
import dev.dusky.inference.Ratios;
import dev.dusky.inference.Tests;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.report.content.ResultTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The fixed effects of each formula, and the tests of their terms. */
final class FixedSections {
    private FixedSections() {}

    static List<Page.Section> of(FitNumbers numbers) {
        List<Page.Section> sections = new ArrayList<>(List.of(coefficients(numbers, Predictor.MEAN, numbers.fit)));
        WholeFit.parts(numbers.fit).forEach((predictor, part) -> sections.add(coefficients(numbers, predictor, part)));
        sections.add(ratios(numbers));
        sections.add(Page.Section.guarded("Tests of terms", () -> terms(numbers)));
        return sections;
    }

    private static Page.Section coefficients(FitNumbers numbers, Predictor predictor, Fit part) {
        List<Bounded> own = numbers.all.stream()
                .filter(number -> number.key().isFixedEffect() && number.key().predictor() == predictor.index())
                .toList();
        Table tests = Tests.coefficients(part);
        Function<String, ToDoubleFunction<Integer>> column = name -> {
            double[] values = tests.column(name).numbers();
            return row -> values[row];
        };
        GridBuilder<Integer> table = new GridBuilder<>(
                        IntStream.range(0, own.size()).boxed().toList())
                .text("Term", row -> part.fixedEffects().get(row).name())
                .numbers(numbers.bayesian ? "Median" : "Estimate", column.apply("estimate"))
                .numbers(numbers.bayesian ? "Std. dev." : "Std. error", column.apply("standardError"))
                .numbers("Lower", row -> own.get(row).interval().lower())
                .numbers("Upper", row -> own.get(row).interval().upper());
        if (!numbers.bayesian) {
            table.numbers("df", column.apply("df"), Rounding::wholeOrNumber)
                    .numbers(anyFinite(tests.column("df")) ? "t" : "z", column.apply("statistic"))
                    .numbers("p", column.apply("p"), Rounding::probability);
        }
        return new Page.Section(
                "Fixed effects"
                        + (predictor == Predictor.MEAN
                                ? ""
                                : " of the " + predictor.label() + " formula ("
                                        + part.recipe().model().description() + ")"),
                table.build(
                        "",
                        (predictor == Predictor.MEAN ? scale(part) : "")
                                + numbers.limits(own.stream().map(Bounded::interval), "")),
                "",
                numbers.figures(
                        own.stream()
                                .filter(number -> number.unit().kind() == Unit.Kind.COEFFICIENT)
                                .toList(),
                        number -> part.fixedEffects().get(own.indexOf(number)).name()),
                List.of());
    }

    private static Page.Section ratios(FitNumbers numbers) {
        if (!Ratios.exist(numbers.fit)
                || numbers.all.stream().noneMatch(number -> number.unit().kind() == Unit.Kind.COEFFICIENT)) {
            return Page.Section.NONE;
        }
        List<Interval> intervals = numbers.all.stream().map(Bounded::interval).toList();
        return Page.Section.guarded(
                "Ratios",
                () -> Page.Section.ofGrids(
                        "Ratios",
                        GridBuilder.of(ResultTable.ofTests(Ratios.of(numbers.fit, intervals))
                                        .withoutPValues())
                                .build("", "The coefficients and their limits, exponentiated.")));
    }

    private static Page.Section terms(FitNumbers numbers) {
        Fit fit = numbers.fit;
        // The test of a main effect with one coefficient repeats that coefficient's.
        boolean repeats = LearnedRecipe.of(fit.recipe())
                .withFurther()
                .flatMap(recipe -> recipe.fixedTerms().stream())
                .allMatch(term ->
                        term.coefficients().size() == 1 && term.variables().size() == 1);
        if (repeats || numbers.bayesian || fit.fixedCovariance().isEmpty()) {
            return Page.Section.NONE;
        }
        Table tests = Tests.terms(fit);
        return Page.Section.ofGrids(
                "Tests of terms",
                GridBuilder.of(ResultTable.ofTests(tests))
                        .build(
                                "",
                                "Each term is tested after those that do not contain it (type II), by Wald's "
                                        + (anyFinite(tests.column("denominatorDf")) ? "F." : "chi-squared.")));
    }

    private static String scale(Fit part) {
        return switch (part.scale()) {
            case CONDITIONAL_LINK ->
                part.link().equals("identity")
                        ? ""
                        : "On the " + part.link() + " scale"
                                + (part.randomEffects().isEmpty() ? ". " : ", given the random effects. ");
            case MARGINAL_LINK -> "On the " + part.link() + " scale of the population average. ";
            case MARGINAL_MEAN -> "On the scale of the population's mean response. ";
        };
    }

    private static boolean anyFinite(Column column) {
        return Arrays.stream(column.numbers()).anyMatch(Double::isFinite);
    }
}
