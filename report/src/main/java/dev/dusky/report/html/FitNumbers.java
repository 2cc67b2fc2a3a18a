package dev.dusky.report.html;

import dev.dusky.fit.Fit;
import dev.dusky.fit.PosteriorDraws;
import dev.dusky.inference.Interval;
import dev.dusky.report.content.IntervalSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** One fit's numbers with their intervals, and a figure for each of their units. */
final class FitNumbers {
    private static final int MOST_FIGURES = 18;

    final Fit fit;
    final List<Bounded> all;
    final boolean bayesian;
    private final String heading;
    private final boolean drawn;

    /** They are not drawn where a comparison has drawn them already. */
    FitNumbers(Fit fit, Optional<IntervalSet> given, boolean drawn) {
        this.fit = fit;
        this.drawn = drawn;
        all = Bounded.of(fit, given);
        bayesian = fit.capability(PosteriorDraws.class).isPresent();
        heading = given.map(IntervalSet::heading)
                .orElse(Rounding.percent(Bounded.USUAL_LEVEL)
                        + (bayesian ? " posterior intervals" : " Wald intervals"));
    }

    /** A sentence on what some limits are; empty if there are none. */
    String limits(Stream<Interval> intervals, String whose) {
        return intervals.allMatch(interval -> Double.isNaN(interval.lower()) && Double.isNaN(interval.upper()))
                ? ""
                : "The limits " + whose + "are " + heading + ".";
    }

    /** The tallest come first, so that figures of like height share a row. */
    List<Figure> figures(List<Bounded> numbers, Function<Bounded, String> label) {
        Map<Unit, List<Forest.Line>> byUnit = new LinkedHashMap<>();
        for (Bounded number : drawn ? numbers : List.<Bounded>of()) {
            Interval own = number.interval();
            byUnit.computeIfAbsent(number.unit(), unit -> new ArrayList<>())
                    .add(new Forest.Line(
                            new Interval(label.apply(number), own.estimate(), own.lower(), own.upper()),
                            !fit.converged()));
        }
        return byUnit.entrySet().stream()
                .filter(entry -> Forest.reach(entry.getValue()).anyMatch(value -> Math.abs(value) > 0))
                .limit(MOST_FIGURES)
                .map(entry -> Forest.of(
                        entry.getKey().title(),
                        entry.getKey().axis(Forest.reach(entry.getValue())),
                        entry.getKey().axisTitle(fit),
                        entry.getValue()))
                .sorted(Comparator.comparingInt(Figure::height).reversed())
                .toList();
    }
}
