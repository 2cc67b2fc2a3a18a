package dev.dusky.report.format;

import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterEstimate;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.ResidualCovariance;
import dev.dusky.formula.ResidualRecipe;
import dev.dusky.internal.residual.ResidualNumber;
import dev.dusky.report.content.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The part of a text summary that shows a residual structure. */
final class ResidualSummary {
    private final Fit fit;
    private final ResidualRecipe recipe;
    private final Map<ParameterKey, ParameterEstimate> estimates;

    ResidualSummary(Fit fit, ResidualRecipe recipe) {
        this.fit = fit;
        this.recipe = recipe;
        estimates = fit.estimates().stream().collect(Collectors.toMap(ParameterEstimate::key, estimate -> estimate));
    }

    void print(Layout out) {
        for (int arm = 0; arm < recipe.arms().size() && !recipe.numbers().isEmpty(); arm++) {
            out.section((recipe.correlationOnly() ? "Residual correlation" : "Residual covariance")
                    + (recipe.arms().size() > 1 ? " in " + recipe.arms().get(arm) : ""));
            printOccasions(out, arm);
            List<ResidualNumber> own =
                    numbers(arm, sort -> sort != ResidualNumber.Sort.VARIANCE && sort != ResidualNumber.Sort.PAIR);
            TextTable table = new TextTable(1).add("", "Estimate", "Std. error");
            own.forEach(number -> table.add(
                    number.label(), Numbers.rounded(estimate(number).estimate()), error(number, Numbers::rounded)));
            if (!own.isEmpty()) {
                out.table(table);
            }
        }
    }

    /** The one variance or each occasion's, and the correlations if the structure's own numbers do not give them. */
    private void printOccasions(Layout out, int arm) {
        List<ResidualNumber> variances = numbers(arm, sort -> sort == ResidualNumber.Sort.VARIANCE);
        boolean withPairs =
                !numbers(arm, sort -> sort == ResidualNumber.Sort.PAIR).isEmpty();
        if (variances.isEmpty() && !withPairs) {
            return;
        }
        ResidualCovariance fitted = fit.capability(ResidualCovariance.class).orElseThrow();
        double[][] covariance = fitted.covariance(arm);
        DoubleFunction<String> variance = Numbers.like(
                variances.stream().mapToDouble(number -> estimate(number).estimate()));
        DoubleFunction<String> deviation = Numbers.like(variances.stream()
                .mapToDouble(number -> Math.sqrt(estimate(number).estimate())));
        List<String> heading =
                new ArrayList<>(variances.isEmpty() ? List.of("") : List.of("", "Variance", "Std. error", "Std. dev."));
        heading.add(withPairs ? "Corr." : "");
        TextTable table = new TextTable(1).add(heading);
        for (int i = 0; i < (withPairs ? covariance.length : variances.size()); i++) {
            List<String> row = new ArrayList<>(List.of(
                    withPairs ? fitted.occasions().get(i) : variances.get(i).subject()));
            if (!variances.isEmpty()) {
                ResidualNumber number = variances.get(Math.min(i, variances.size() - 1));
                row.addAll(List.of(
                        variance.apply(estimate(number).estimate()),
                        error(number, variance),
                        deviation.apply(Math.sqrt(estimate(number).estimate()))));
            }
            for (int j = 0; withPairs && j < i; j++) {
                double product = covariance[i][i] * covariance[j][j];
                row.add(product > 0 ? Numbers.fixed(covariance[i][j] / Math.sqrt(product), 2) : "-");
            }
            table.add(row);
        }
        out.table(table);
    }

    private List<ResidualNumber> numbers(int arm, Predicate<ResidualNumber.Sort> wanted) {
        return recipe.numbers().stream()
                .filter(number -> number.arm() == arm && wanted.test(number.sort()))
                .toList();
    }

    private ParameterEstimate estimate(ResidualNumber number) {
        return Objects.requireNonNull(estimates.get(number.key()));
    }

    private String error(ResidualNumber number, DoubleFunction<String> format) {
        return estimate(number).standardError().stream()
                .mapToObj(format)
                .findFirst()
                .orElse("-");
    }
}
