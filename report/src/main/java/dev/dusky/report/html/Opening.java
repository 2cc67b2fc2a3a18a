package dev.dusky.report.html;

import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.Fit;
import dev.dusky.fit.RandomEffects;
import dev.dusky.fit.Warning;
import dev.dusky.formula.LearnedPlaces;
import dev.dusky.formula.LearnedRecipe;
import dev.dusky.formula.ResidualRecipe;
import dev.dusky.internal.designs.Frequencies;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.internal.text.Names;
import dev.dusky.report.content.Comparison;
import dev.dusky.report.content.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What was fitted, and what the reader must be warned of. */
final class Opening {
    /** A longer one is left to the formula. */
    private static final int LONGEST_RESPONSE = 30;

    private Opening() {}

    static String title(Fit fit, boolean compared) {
        boolean mixed = !WholeFit.of(fit).randomEffects().isEmpty();
        String kind = fit.events().isPresent()
                ? "Proportional hazards"
                : !fit.categories().isEmpty()
                        ? "Ordinal"
                        : fit.family().equals("gaussian") && fit.link().equals("identity")
                                ? "Linear"
                                : "Generalised linear";
        return kind
                + (mixed ? " mixed model" : " model")
                + fit.design()
                        .map(design -> " of " + design.response().label())
                        .filter(text -> text.length() <= LONGEST_RESPONSE)
                        .orElse("")
                + (compared ? ": methods compared" : "");
    }

    static List<Page.Item> facts(Comparison comparison, Fit fit) {
        List<Page.Item> facts = new ArrayList<>();
        BiConsumer<String, String> add = (label, text) -> facts.add(new Page.Item(label, text));
        fit.recipe()
                .predictors()
                .forEach((predictor, recipe) -> add.accept(Wording.capitalised(predictor.label()), recipe.formula()));
        add.accept(
                "Residual",
                ResidualRecipe.of(fit.recipe())
                        .map(residual -> residual.formula()
                                + (residual.groupCount() > 1
                                        ? ", in " + Rounding.count(residual.groupCount()) + " groups"
                                        : ""))
                        .orElse(LearnedRecipe.of(fit.recipe()).noResidual() ? "none" : ""));
        add.accept(
                "Family",
                fit.family() + ", " + fit.link() + " link"
                        + (fit.effectsDistribution().kind() == EffectsDistribution.Kind.NORMAL
                                ? ""
                                : "; effects " + fit.effectsDistribution()));
        add.accept(
                "Data",
                Rounding.count(fit.observations()) + " rows"
                        + (fit.events().isPresent()
                                ? ", " + Rounding.count(fit.events().getAsInt()) + " with an event"
                                : "")
                        + (fit.droppedRows() == 0
                                ? ""
                                : "; " + Rounding.count(fit.droppedRows())
                                        + " more dropped for a missing value or a weight of zero"));
        add.accept("Weights", fit.design().map(Opening::weights).orElse(""));
        add.accept("Groups", groups(fit));
        if (comparison.fitted().size() > 1) {
            add.accept(
                    "Methods",
                    comparison.fitted().size() + " compared; the rest of the page is by " + fit.method()
                            + (comparison.recommended().isPresent() ? ", the recommended one (*)" : ""));
        } else {
            add.accept("Method", fit.method() + (fit.converged() ? "" : ", NOT CONVERGED"));
        }
        if (fit.logLikelihood().isPresent()) {
            add.accept(
                    "Fit",
                    (fit.isRestricted() ? "restricted " : "") + "log-likelihood "
                            + Rounding.criterion(fit.logLikelihood().getAsDouble())
                            + ", AIC " + Rounding.criterion(fit.aic().orElseThrow())
                            + ", BIC " + Rounding.criterion(fit.bic().orElseThrow()));
        }
        add.accept("Notes", String.join(" ", fit.notes()));
        return facts.stream().filter(fact -> !fact.text().isEmpty()).toList();
    }

    /** Each once, under its code; in a comparison, with the methods that gave it unless all did. */
    static List<Page.Item> warnings(List<Fit> fits) {
        Map<Warning, List<String>> methods = new LinkedHashMap<>();
        fits.forEach(fit -> fit.warnings()
                .forEach(warning -> methods.computeIfAbsent(warning, key -> new ArrayList<>())
                        .add(fit.method())));
        return methods.entrySet().stream()
                .map(entry -> new Page.Item(
                        entry.getKey().code()
                                + (entry.getValue().size() == fits.size()
                                        ? ""
                                        : " (" + String.join(", ", entry.getValue()) + ")"),
                        entry.getKey().message()))
                .toList();
    }

    private static String weights(Design design) {
        DoubleSummaryStatistics weights =
                Arrays.stream(design.response().weights()).summaryStatistics();
        return weights.getMin() == 1 && weights.getMax() == 1
                ? ""
                : "from " + Names.number(weights.getMin()) + " to " + Names.number(weights.getMax())
                        + (Frequencies.isTabulated(design)
                                ? ", counting " + Names.number(Frequencies.total(design)) + " observations"
                                : "");
    }

    private static String levels(int count) {
        return Rounding.count(count) + (count == 1 ? " level" : " levels");
    }

    private static String groups(Fit fit) {
        List<LearnedPlaces> places = LearnedPlaces.all(fit.recipe());
        List<RandomEffects> terms = WholeFit.of(fit).randomEffects();
        return IntStream.range(0, terms.size())
                .mapToObj(t -> terms.get(t).group() + " ("
                        + levels(
                                t < places.size() && places.get(t).hasKernel()
                                        ? places.get(t).places().groups().size()
                                        : terms.get(t).levels().size())
                        + ")")
                .distinct()
                .collect(Collectors.joining(", "));
    }
}
