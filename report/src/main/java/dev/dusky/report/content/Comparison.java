package dev.dusky.report.content;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Attempt;
import dev.dusky.fit.Estimate;
import dev.dusky.fit.Fit;
import dev.dusky.fit.Warning;
import dev.dusky.formula.LearnedRecipe;
import dev.dusky.inference.Averaging;
import dev.dusky.inference.Estimates;
import dev.dusky.inference.Interval;
import dev.dusky.inference.MarginalMeans;
import dev.dusky.inference.Scale;
import dev.dusky.internal.providers.MethodRanking;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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

    /** The fit that the manual advises reporting; none if all are rough or unconverged. */
    public Optional<Fit> recommended() {
        return MethodRanking.recommended(
                fitted().stream().map(Attempt.Fitted::fit).toList());
    }

    /** Each warning or note, of a fit or of its population means, with the methods that gave it. */
    public Map<String, List<String>> notes() {
        Map<String, List<String>> notes = new LinkedHashMap<>();
        for (Attempt.Fitted attempt : fitted()) {
            Fit fit = attempt.fit();
            Stream.of(
                            fit.warnings().stream().map(Warning::message),
                            fit.notes().stream(),
                            meanNotes(fit).stream().map(Warning::message))
                    .flatMap(texts -> texts)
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

    public static double seconds(Attempt.Fitted attempt) {
        return attempt.time().toNanos() / 1e9;
    }

    /**
     * The population-averaged mean in each cell of the fixed factors, which puts all methods on one scale. There are
     * none for a partial likelihood, which has no mean, or where the cells are too many to read.
     */
    public static List<Estimate> cellMeans(Fit fit) {
        return means(fit).stream()
                .flatMap(means -> means.list().stream())
                .filter(mean -> Double.isFinite(mean.estimate()))
                .toList();
    }

    /** The same means with their limits, which stay in the response's range. */
    public static List<Interval> cellIntervals(Fit fit, double level) {
        Optional<Table> table = means(fit).map(means -> means.table(level));
        if (table.isEmpty()) {
            return List.of();
        }
        Column names = table.get().column("name");
        double[] estimates = table.get().column("estimate").numbers();
        double[] lower = table.get().column("lower").numbers();
        double[] upper = table.get().column("upper").numbers();
        return IntStream.range(0, estimates.length)
                .filter(row -> Double.isFinite(estimates[row]))
                .mapToObj(row ->
                        new Interval(Objects.requireNonNull(names.cell(row)), estimates[row], lower[row], upper[row]))
                .toList();
    }

    /** Why population means are missing, and how they were taken. */
    public static List<Warning> meanNotes(Fit fit) {
        return means(fit).map(Estimates::notes).orElse(List.of());
    }

    private static Optional<Estimates> means(Fit fit) {
        List<String> factors = MarginalMeans.factors(fit);
        double combinations = fit.recipe().referenceValues().stream()
                .filter(values -> factors.contains(values.name()))
                .mapToDouble(Column::size)
                .reduce(1, (a, b) -> a * b);
        // Nested factors have fewer cells than combinations, and show it by dropped columns.
        boolean mayNest = !LearnedRecipe.learned(fit.recipe()).aliases().isEmpty();
        if (combinations > (mayNest ? MOST_CELLS * MOST_CELLS : MOST_CELLS)
                || (fit.recipe().model().absorbsIntercept()
                        && fit.fixedEffects().size()
                                == fit.recipe().fixedNames().size())) {
            return Optional.empty();
        }
        try {
            return Optional.of(MarginalMeans.of(fit, factors, Averaging.POPULATION, Scale.RESPONSE))
                    .filter(means -> means.list().size() <= MOST_CELLS);
        } catch (InputException undefined) {
            LoggerFactory.getLogger(Comparison.class)
                    .debug("No cell means for {}: {}", fit.method(), undefined.getMessage());
            return Optional.empty();
        }
    }
}
