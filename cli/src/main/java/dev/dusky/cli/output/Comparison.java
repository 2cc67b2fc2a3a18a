package dev.dusky.cli.output;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.fit.Attempt;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.fit.Warning;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.MarginalMeans;
import dev.dusky.inference.Scale;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** The outcomes of several methods on one model. */
public record Comparison(List<Attempt> attempts) {
    private static final int MOST_CELLS = 24;

    public List<Attempt.Fitted> fitted() {
        return attempts.stream()
                .filter(Attempt.Fitted.class::isInstance)
                .map(Attempt.Fitted.class::cast)
                .toList();
    }

    public List<Attempt.Refused> refused() {
        return attempts.stream()
                .filter(Attempt.Refused.class::isInstance)
                .map(Attempt.Refused.class::cast)
                .toList();
    }

    /** Each warning or note, with the methods that gave it. */
    public Map<String, List<String>> notes() {
        Map<String, List<String>> notes = new LinkedHashMap<>();
        for (Attempt.Fitted attempt : fitted()) {
            Stream.concat(attempt.fit().warnings().stream().map(Warning::message), attempt.fit().notes().stream())
                    .forEach(text -> notes.computeIfAbsent(text, key -> new ArrayList<>())
                            .add(attempt.method()));
        }
        return notes;
    }

    /** Each reason for having no fit, with the methods that it holds for. */
    public Map<String, List<String>> reasons() {
        return refused().stream()
                .collect(Collectors.groupingBy(
                        Attempt.Refused::reason,
                        LinkedHashMap::new,
                        Collectors.mapping(Attempt.Refused::method, Collectors.toList())));
    }

    static double seconds(Attempt.Fitted attempt) {
        return attempt.time().toNanos() / 1e9;
    }

    /**
     * The population-averaged mean in each cell of the fixed factors, which puts all methods on one scale. There are
     * none for a partial likelihood, which has no mean, or where the cells are too many to read.
     */
    public static List<Estimate> cellMeans(Fit fit) {
        List<String> factors = MarginalMeans.factors(fit);
        double cells = fit.recipe().referenceValues().stream()
                .filter(values -> factors.contains(values.name()))
                .mapToDouble(Column::size)
                .reduce(1, (a, b) -> a * b);
        if (cells > MOST_CELLS
                || (fit.recipe().model().absorbsIntercept()
                        && fit.fixedEffects().size()
                                == fit.recipe().fixedNames().size())) {
            return List.of();
        }
        try {
            return MarginalMeans.of(fit, factors, Averaging.POPULATION, Scale.RESPONSE).list().stream()
                    .filter(mean -> Double.isFinite(mean.estimate()))
                    .toList();
        } catch (InputException undefined) {
            LoggerFactory.getLogger(Comparison.class)
                    .debug("No cell means for {}: {}", fit.method(), undefined.getMessage());
            return List.of();
        }
    }
}
