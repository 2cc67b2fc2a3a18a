package dev.dusky.report.html;

import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterEstimate;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.RandomEffects;
import dev.dusky.formula.ResidualRecipe;
import dev.dusky.inference.Interval;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.internal.tidy.ShownEstimates;
import dev.dusky.report.content.Headers;
import dev.dusky.report.content.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The variances, the residual's among them, then the correlations and the model's other numbers. */
final class VarianceSection {
    private VarianceSection() {}

    /** A number with its standard error; that of a standard deviation is its variance's. */
    private record Row(String name, double estimate, double error, Interval interval) {}

    static Page.Section of(FitNumbers numbers) {
        Fit fit = numbers.fit;
        Map<ParameterKey, Bounded> bounded =
                numbers.all.stream().collect(Collectors.toMap(Bounded::key, number -> number));
        List<Row> variances = new ArrayList<>();
        List<Row> others = new ArrayList<>();
        for (ParameterEstimate estimate : ShownEstimates.of(fit)) {
            ParameterKey key = estimate.key();
            Bounded own = bounded.get(key);
            double error = estimate.standardError().orElse(Double.NaN);
            if (own != null && own.unit().isDeviation()) {
                String name = key.kind() == ParameterKey.Kind.DISPERSION ? "residual variance" : estimate.name();
                variances.add(new Row(name, estimate.estimate(), error, own.interval()));
            } else if (key.kind() == ParameterKey.Kind.COVARIANCE) {
                if (own != null) {
                    others.add(new Row(own.name(), own.interval().estimate(), Double.NaN, own.interval()));
                }
            } else if (!key.isFixedEffect() && key.kind() != ParameterKey.Kind.METHOD) {
                others.add(new Row(
                        Headers.ofParameter(estimate.name()),
                        estimate.estimate(),
                        error,
                        own == null ? new Interval("", Double.NaN, Double.NaN, Double.NaN) : own.interval()));
            }
        }
        return new Page.Section(
                variances.isEmpty() ? "Other parameters" : Wording.qualified("Variance components", fit),
                Stream.concat(variances(numbers, variances).stream(), others(numbers, others).stream())
                        .toList(),
                "",
                numbers.figures(
                        numbers.all.stream()
                                .filter(number -> number.unit().isDeviation()
                                        || number.unit().kind() == Unit.Kind.CORRELATION)
                                .toList(),
                        number -> label(fit, number)),
                List.of());
    }

    static boolean isOnMeanScale(Fit fit) {
        return fit.randomEffects().stream().anyMatch(RandomEffects::isOnMeanScale);
    }

    private static List<Page.Grid> variances(FitNumbers numbers, List<Row> rows) {
        return new GridBuilder<>(rows)
                .text("Component", Row::name)
                .numbers("Estimate", Row::estimate)
                .numbers(numbers.bayesian ? "Posterior sd" : "Std. error", Row::error)
                .numbers("Std. dev.", row -> row.interval().estimate())
                .numbers("Lower", row -> row.interval().lower())
                .numbers("Upper", row -> row.interval().upper())
                .build(
                        "",
                        numbers.limits(rows.stream().map(Row::interval), "of the standard deviations ")
                                + (isOnMeanScale(numbers.fit)
                                        ? " The variances are on the scale of the mean, averaged over rows."
                                        : ""));
    }

    private static List<Page.Grid> others(FitNumbers numbers, List<Row> rows) {
        return new GridBuilder<>(rows)
                .text("Parameter", Row::name)
                .numbers("Estimate", Row::estimate)
                .numbers(numbers.bayesian ? "Posterior sd" : "Std. error", Row::error)
                .numbers("Lower", row -> row.interval().lower())
                .numbers("Upper", row -> row.interval().upper())
                .build("", numbers.limits(rows.stream().map(Row::interval), ""));
    }

    /** Without what the figure's title says already. */
    private static String label(Fit fit, Bounded number) {
        ParameterKey key = number.key();
        if (key.kind() != ParameterKey.Kind.COVARIANCE) {
            return ResidualRecipe.of(fit.recipe()).stream()
                    .flatMap(residual -> residual.numbers().stream()
                            .filter(own -> own.key().equals(key))
                            .map(own -> (residual.heading(own.arm()) + " " + own.subject()).strip()))
                    .findFirst()
                    .orElse("residual");
        }
        RandomEffects term = WholeFit.of(fit).randomEffects().get(key.term());
        String coefficient = term.terms().get(key.index());
        if (!key.isVariance()) {
            return term.group() + ": " + term.terms().get(key.otherIndex()) + ", " + coefficient;
        }
        return term.hasCommonVariance() || !number.unit().per().isEmpty() || coefficient.equals("(Intercept)")
                ? term.group()
                : term.group() + ": " + coefficient;
    }
}
