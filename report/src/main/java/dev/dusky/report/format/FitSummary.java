package dev.dusky.report.format;

import dev.dusky.data.Table;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.PosteriorDraws;
import dev.dusky.fit.RandomEffects;
import dev.dusky.formula.LearnedPlaces;
import dev.dusky.formula.LearnedRecipe;
import dev.dusky.formula.ResidualRecipe;
import dev.dusky.inference.Interval;
import dev.dusky.inference.Tests;
import dev.dusky.internal.designs.Places;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.internal.tidy.Quantity;
import dev.dusky.internal.tidy.ShownEstimates;
import dev.dusky.report.content.Headers;
import dev.dusky.report.content.IntervalSet;
import dev.dusky.report.content.Numbers;
import dev.dusky.report.content.ResultTable;
import dev.dusky.report.content.Wording;
import dev.dusky.spi.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The text summary of one fit. */
final class FitSummary {
    private static final int MOST_ROWS = 30;

    private final Layout out;
    private final Fit fit;

    FitSummary(Layout out, Fit fit) {
        this.out = out;
        this.fit = fit;
    }

    /** The lines that describe the model and the data, whatever the method. */
    static void printModel(Layout out, Fit fit) {
        out.formula("Formula", fit.formula());
        fit.recipe()
                .predictors()
                .forEach((predictor, recipe) -> out.formula("", predictor.label() + " " + recipe.formula()));
        if (LearnedRecipe.of(fit.recipe()).noResidual()) {
            out.fact("", "no residual");
        }
        ResidualRecipe.of(fit.recipe())
                .ifPresent(residual -> out.fact(
                        "Residual",
                        residual.formula()
                                + (residual.groupCount() > 1 ? ", in " + residual.groupCount() + " groups" : "")));
        out.fact(
                "Family",
                fit.family() + ", " + fit.link() + " link"
                        + (fit.effectsDistribution().kind() == EffectsDistribution.Kind.NORMAL
                                ? ""
                                : "; effects " + fit.effectsDistribution()));
        out.fact(
                "Observations",
                fit.observations()
                        + (fit.droppedRows() == 0
                                ? ""
                                : " (" + fit.droppedRows() + (fit.droppedRows() == 1 ? " row" : " rows")
                                        + " dropped for a missing value or a weight of zero)"));
        fit.events().ifPresent(count -> out.fact("Events", String.valueOf(count)));
        List<LearnedPlaces> places = LearnedPlaces.all(fit.recipe());
        List<RandomEffects> terms = WholeFit.of(fit).randomEffects();
        String groups = IntStream.range(0, terms.size())
                .mapToObj(t -> t < places.size() && places.get(t).hasKernel()
                        ? groupSize(terms.get(t), places.get(t).places())
                        : groupSize(terms.get(t)))
                .distinct()
                .collect(Collectors.joining("; "));
        if (!groups.isEmpty()) {
            out.fact("Groups", groups);
        }
    }

    void print(Optional<IntervalSet> intervals) {
        printModel(out, fit);
        out.fact("Method", fit.method() + (fit.converged() ? "" : ", NOT CONVERGED"));
        fit.notes().forEach(note -> out.fact("", note));
        if (fit.logLikelihood().isPresent()) {
            out.section("");
            out.table(new TextTable(0)
                    .add(fit.isRestricted() ? "Restricted log-likelihood" : "Log-likelihood", "AIC", "BIC")
                    .add(Stream.of(fit.logLikelihood(), fit.aic(), fit.bic())
                            .map(value -> Numbers.fixed(value.orElseThrow(), 2))
                            .toList()));
        }
        boolean bayesian = fit.capability(PosteriorDraws.class).isPresent();
        printRandomEffects("Variance components");
        ResidualRecipe.of(fit.recipe()).ifPresent(residual -> new ResidualSummary(fit, residual).print(out));
        printFixedEffects("Fixed effects (" + Wording.of(fit.scale(), ' ') + " scale)", bayesian);
        WholeFit.parts(fit).forEach((predictor, part) -> {
            FitSummary summary = new FitSummary(out, part);
            summary.printRandomEffects("Variance components of the " + predictor.label() + " formula");
            summary.printFixedEffects(
                    "Fixed effects of the " + predictor.label() + " formula ("
                            + part.recipe().model().description() + ")",
                    bayesian);
        });
        printParameters();
        intervals.ifPresent(set -> {
            out.section(Wording.qualified(set.heading(), fit));
            TextTable table = new TextTable(1).add("", "Estimate", "Lower", "Upper");
            for (Interval interval : set.intervals()) {
                DoubleFunction<String> format =
                        Numbers.like(DoubleStream.of(interval.estimate(), interval.lower(), interval.upper()));
                table.add(
                        interval.name(),
                        format.apply(interval.estimate()),
                        format.apply(interval.lower()),
                        format.apply(interval.upper()));
            }
            out.table(table);
        });
        printTables();
        if (!fit.warnings().isEmpty()) {
            out.section("");
        }
        fit.warnings().forEach(warning -> out.remark("Note (" + warning.code() + "): " + warning.message()));
    }

    private static String groupSize(RandomEffects term) {
        IntSummaryStatistics rows = Arrays.stream(term.rowCounts()).summaryStatistics();
        return term.group() + ", " + rows.getCount() + " levels of " + rows.getMin()
                + (rows.getMin() == rows.getMax() ? "" : " to " + rows.getMax())
                + (rows.getMax() == 1 ? " row" : " rows");
    }

    private static String groupSize(RandomEffects term, Places places) {
        int count = places.groups().size();
        return term.group() + ", " + count + (count == 1 ? " level" : " levels") + " with " + places.levelCount()
                + (places.extent().dimensions() == 1 ? " times" : " places") + (count == 1 ? "" : " in all");
    }

    private boolean hasResidualVariance() {
        return fit.recipe().model().traits().contains(Model.Trait.RESIDUAL_VARIANCE)
                && fit.dispersion().isPresent()
                && fit.recipe().residual().isEmpty();
    }

    private void printRandomEffects(String heading) {
        if (fit.randomEffects().isEmpty() && !hasResidualVariance()) {
            return;
        }
        double[] variances = DoubleStream.concat(
                        Quantity.of(fit).stream()
                                .filter(quantity -> quantity.kind() == Quantity.Kind.VARIANCE)
                                .mapToDouble(Quantity::estimate),
                        hasResidualVariance() ? fit.dispersion().stream() : DoubleStream.empty())
                .toArray();
        DoubleFunction<String> variance = Numbers.like(Arrays.stream(variances));
        DoubleFunction<String> deviation = Numbers.like(Arrays.stream(variances).map(Math::sqrt));
        boolean anyErrors = fit.randomEffects().stream()
                .anyMatch(term -> term.covarianceStandardErrors().isPresent());
        TextTable table = new TextTable(2)
                .add(
                        "Group",
                        "Term",
                        "Variance",
                        anyErrors ? "Std. error" : "",
                        "Std. dev.",
                        fit.randomEffects().stream().anyMatch(FitSummary::showsCorrelations) ? "Corr." : "");
        for (RandomEffects term : fit.randomEffects()) {
            double[][] covariance = term.covariance();
            Optional<double[][]> errors = term.covarianceStandardErrors();
            int[] shown = IntStream.range(0, covariance.length)
                    .filter(i -> term.isRepresentative(i, i) || showsCorrelations(term))
                    .toArray();
            for (int i : shown) {
                List<String> row = new ArrayList<>(List.of(
                        i == shown[0] ? term.group() : "",
                        term.hasCommonVariance() && shown.length == 1
                                ? ShownEstimates.ALL
                                : term.terms().get(i),
                        variance.apply(covariance[i][i]),
                        errors.isPresent() ? variance.apply(errors.get()[i][i]) : "",
                        deviation.apply(Math.sqrt(covariance[i][i]))));
                for (int j = 0; showsCorrelations(term) && j < i; j++) {
                    double product = covariance[i][i] * covariance[j][j];
                    row.add(product > 0 ? Numbers.fixed(covariance[i][j] / Math.sqrt(product), 2) : "-");
                }
                table.add(row);
            }
        }
        if (hasResidualVariance()) {
            table.add(
                    "Residual",
                    "",
                    variance.apply(fit.dispersion().orElseThrow()),
                    "",
                    deviation.apply(Math.sqrt(fit.dispersion().orElseThrow())));
        }
        out.section(Wording.qualified(heading, fit)
                + (fit.randomEffects().stream().anyMatch(RandomEffects::isOnMeanScale)
                        ? " (on the scale of the mean, averaged over rows)"
                        : ""));
        out.table(table);
    }

    /** A structure that reports its own numbers, or has no correlations, needs no table of them. */
    private static boolean showsCorrelations(RandomEffects term) {
        double[][] covariance = term.covariance();
        return term.parameters().isEmpty()
                && IntStream.range(0, covariance.length)
                        .anyMatch(i -> Arrays.stream(covariance[i], 0, i).anyMatch(entry -> entry != 0));
    }

    private void printFixedEffects(String heading, boolean bayesian) {
        if (fit.fixedEffects().isEmpty()) {
            return;
        }
        DoubleFunction<String> format = Numbers.like(fit.fixedEffects().stream()
                .flatMapToDouble(effect ->
                        DoubleStream.concat(DoubleStream.of(effect.estimate()), effect.standardError().stream())));
        Table tests = Tests.coefficients(fit);
        double[] freedoms = tests.column("df").numbers();
        double[] statistics = tests.column("statistic").numbers();
        double[] probabilities = tests.column("p").numbers();
        boolean small = Arrays.stream(freedoms).anyMatch(Double::isFinite);
        TextTable table = bayesian
                ? new TextTable(1).add("", "Median", "Std. dev.")
                : new TextTable(1)
                        .add(
                                "",
                                "Estimate",
                                "Std. error",
                                small ? "df" : "",
                                small ? "t" : "z",
                                small ? "Pr(>|t|)" : "Pr(>|z|)");
        for (int j = 0; j < statistics.length; j++) {
            Estimate effect = fit.fixedEffects().get(j);
            if (Double.isFinite(statistics[j]) && !bayesian) {
                table.add(
                        effect.name(),
                        format.apply(effect.estimate()),
                        format.apply(effect.standardError().orElseThrow()),
                        Double.isFinite(freedoms[j]) ? Numbers.fixed(freedoms[j], 1) : small ? "Inf" : "",
                        Numbers.fixed(statistics[j], 2),
                        Numbers.probability(probabilities[j]));
            } else {
                table.add(
                        effect.name(),
                        format.apply(effect.estimate()),
                        effect.standardError().stream()
                                .mapToObj(format)
                                .findFirst()
                                .orElse("-"));
            }
        }
        out.section(heading);
        out.table(table);
    }

    private void printParameters() {
        List<Quantity> parameters = fit.estimates().stream()
                .filter(estimate -> !(hasResidualVariance() && estimate.key().kind() == ParameterKey.Kind.DISPERSION))
                .filter(estimate -> fit.recipe().residual().isEmpty()
                        || !Set.of(ParameterKey.Kind.DISPERSION, ParameterKey.Kind.RESIDUAL)
                                .contains(estimate.key().kind()))
                .map(Quantity::of)
                .filter(quantity -> quantity.kind() == Quantity.Kind.PARAMETER)
                .toList();
        if (parameters.isEmpty()) {
            return;
        }
        TextTable table = new TextTable(1).headedIfNeeded("", "Estimate", "Std. error");
        parameters.forEach(quantity -> table.add(
                (quantity.group() + " " + Headers.ofParameter(quantity.term())).strip(),
                Numbers.rounded(quantity.estimate()),
                quantity.standardError().isPresent()
                        ? "(" + Numbers.rounded(quantity.standardError().orElseThrow()) + ")"
                        : ""));
        out.section("Other parameters");
        out.table(table);
    }

    private void printTables() {
        fit.tables().forEach((name, table) -> {
            if (table.rowCount() > MOST_ROWS) {
                out.section("");
                out.remark("Table " + name + " has " + table.rowCount() + " rows, and is written only when asked for.");
            } else {
                out.section("Table " + name);
                out.table(TextTable.of(ResultTable.plain(table)));
            }
        });
    }
}
