package dev.dusky.report.format;

import dev.dusky.design.Design;
import dev.dusky.design.RandomTerm;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.ParameterName;
import dev.dusky.internal.tidy.Quantity;
import dev.dusky.internal.tidy.ShownEstimates;
import dev.dusky.report.content.Comparison;
import dev.dusky.report.content.Headers;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;

/** One fit's number in a comparison. Those with equal headings share a column. */
record ComparedNumber(Heading heading, double estimate, OptionalDouble standardError) {
    /** Which number it is, and its short name. A cell's mean has no key. */
    record Heading(Optional<ParameterKey> key, String label) {}

    /** The wanted parameters, with each random term's together. */
    static List<ComparedNumber> of(Fit fit, Predicate<ParameterKey> wanted) {
        return ShownEstimates.of(fit).stream()
                .filter(estimate -> wanted.test(estimate.key()))
                .sorted(Comparator.comparingInt(estimate -> Quantity.section(estimate.key())))
                .map(estimate -> new ComparedNumber(
                        new Heading(Optional.of(estimate.key()), label(fit, estimate.parameter())),
                        estimate.estimate(),
                        estimate.standardError()))
                .toList();
    }

    static List<ComparedNumber> cellMeans(Fit fit) {
        return Comparison.cellMeans(fit).stream()
                .map(mean -> new ComparedNumber(
                        new Heading(Optional.empty(), mean.name()), mean.estimate(), mean.standardError()))
                .toList();
    }

    private static String label(Fit fit, ParameterName name) {
        ParameterKey key = name.key();
        if (key.term() < 0) {
            return key.kind() == ParameterKey.Kind.RESIDUAL
                    ? name.name()
                    : key.isFixedEffect() ? name.label() : Headers.ofParameter(name.label());
        }
        if (key.isVariance() && !name.label().equals(ShownEstimates.ALL) && isIntercept(fit, key)) {
            return name.group();
        }
        return name.group() + " "
                + (key.kind() == ParameterKey.Kind.COVARIANCE && !key.isVariance()
                        ? "cov(" + name.label() + ")"
                        : name.label());
    }

    /** An intercept is its term's first column, and is 1 in every row. Without the data, names are given in full. */
    private static boolean isIntercept(Fit fit, ParameterKey key) {
        List<RandomTerm> terms = fit.design().map(Design::randomTerms).orElse(List.of());
        return key.index() == 0
                && key.term() < terms.size()
                && Arrays.stream(terms.get(key.term()).columns()[0]).allMatch(value -> value == 1);
    }
}
