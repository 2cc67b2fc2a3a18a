package dev.dusky.internal.tidy;

import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterEstimate;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.ParameterName;
import dev.dusky.fit.RandomEffects;
import dev.dusky.internal.fits.WholeFit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A fit's numbers as people are shown them: a structure by its own parameters, with nothing repeated. */
public final class ShownEstimates {
    /** Stands for the coefficients of a term that gives them one variance. */
    public static final String ALL = "(all)";

    private ShownEstimates() {}

    public static List<ParameterEstimate> of(Fit fit) {
        List<RandomEffects> terms = WholeFit.of(fit).randomEffects();
        List<Boolean> vanished = terms.stream()
                .map(term -> Arrays.stream(term.covariance())
                        .flatMapToDouble(Arrays::stream)
                        .allMatch(entry -> entry == 0))
                .toList();
        List<ParameterEstimate> shown = new ArrayList<>();
        for (ParameterEstimate estimate : fit.estimates()) {
            ParameterKey key = estimate.key();
            if (key.kind() != ParameterKey.Kind.COVARIANCE) {
                shown.add(estimate);
                continue;
            }
            RandomEffects term = terms.get(key.term());
            // A term that has vanished reports no numbers of its own, and has no covariances to show either.
            boolean byCovariances = term.parameters().isEmpty() && !vanished.get(key.term());
            if (term.isRepresentative(key.index(), key.otherIndex()) && (key.isVariance() || byCovariances)) {
                shown.add(key.isVariance() && term.hasCommonVariance() ? ofAll(estimate) : estimate);
            }
        }
        return shown;
    }

    private static ParameterEstimate ofAll(ParameterEstimate first) {
        String group = first.parameter().group();
        return new ParameterEstimate(
                new ParameterName(first.key(), group, ALL, group + " variance " + ALL),
                first.estimate(),
                first.standardError());
    }
}
