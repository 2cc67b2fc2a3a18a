package dev.dusky.mcml;

import dev.dusky.fit.Fit;
import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.Warning;
import dev.dusky.numerics.laplace.LaplaceFit;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.NormalFit;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.numerics.propagation.Propagation;
import dev.dusky.numerics.search.Maxima;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;

/** Chooses where to start, climbs, and reports. */
final class MonteCarloFit {
    /** The tolerance of the climbs that only decide between starts. */
    private static final double ROUGH = 0.15;

    /** The data do not rule out a maximum that is within this of the best. */
    private static final double CLOSE = 2;

    private final SampledModel model;
    private final LaplaceFit laplace;
    private final Chain chain;
    private final double tolerance;
    private final int mostDraws;
    private final List<Warning> warnings = new ArrayList<>();

    private record Climb(Ascent ascent, Ascent.End end, Evidence evidence) {
        double value() {
            return evidence.value() + end.gain();
        }
    }

    MonteCarloFit(Workspace workspace, double tolerance, int mostDraws) {
        laplace = new LaplaceFit(workspace, null);
        model = new SampledModel(workspace, laplace.layout);
        chain = new Chain(model.effectCount(), new SplittableRandom(workspace.settings.seed()));
        this.tolerance = tolerance;
        this.mostDraws = mostDraws;
    }

    Fit fit(String method) {
        Start normal = Start.at(model, approximateMaximum());
        List<Start> starts = model.groups.isEmpty() ? List.of(normal) : normal.away(model);
        Ascent.End end = (starts.size() == 1 ? new Ascent(model, starts.get(0), chain) : highest(starts))
                .run(tolerance, mostDraws);
        FitBuilder fit = new MonteCarloReport(model, normal.near(), end)
                .build(method, Evidence.of(end.frame(), chain, end.sample(), tolerance));
        warnings.forEach(fit::warning);
        return fit.build();
    }

    /** That of Laplace's approximation if it is the only one and sound. Otherwise expectation propagation decides. */
    private Optimum<LaplaceLikelihood.State> approximateMaximum() {
        Maxima<Optimum<LaplaceLikelihood.State>> maxima = laplace.search(false);
        List<LaplaceLikelihood.State> starts = laplace.startsForRefinement(maxima);
        boolean isSound = starts.size() == 1
                && !Propagation.hasRunOff(laplace.layout, starts.get(0).point());
        Optional<Maxima<Propagation>> propagated = isSound || NormalFit.applies(model.workspace.design)
                ? Optional.empty()
                : model.workspace
                        .surface
                        .rows()
                        .flatMap(rows -> Propagation.search(model.workspace, laplace, maxima))
                        .filter(found -> found.best().converged());
        if (propagated.isPresent()) {
            propagated
                    .get()
                    .warning(summit -> laplace.landscape.sketch(summit.optimum()))
                    .ifPresent(warnings::add);
            return propagated.get().best().result().optimum();
        }
        maxima.warning(laplace.landscape::sketch).ifPresent(warnings::add);
        LaplaceLikelihood.State first = starts.get(0);
        return first.equals(maxima.best().result().at())
                ? maxima.best().result()
                : new Optimum<>(first, first.information(), new boolean[first.point().length], 0, Optional.empty());
    }

    /** Of rough climbs from each start. The last start, which has no separation, wins a draw. */
    private Ascent highest(List<Start> starts) {
        List<Climb> climbs = starts.stream().map(this::climb).toList();
        Climb top =
                climbs.stream().max(Comparator.comparingDouble(Climb::value)).orElseThrow();
        Climb plain = climbs.get(climbs.size() - 1);
        Climb best = top.value() - plain.value() < Math.hypot(top.evidence.error(), plain.evidence.error()) + 0.01
                ? plain
                : top;
        climbs.stream()
                .filter(other -> !best.equals(plain)
                        && other.end.failure().isEmpty()
                        && best.value() - other.value() < CLOSE
                        && other.value() > plain.value() + 0.1
                        && isMirrored(best, other))
                .findFirst()
                .ifPresent(other -> warnings.add(new Warning(
                        "several-maxima",
                        String.format(
                                Locale.ROOT,
                                "The likelihood has a second maximum, about %.1f lower, at which a mixture's"
                                        + " smaller component lies on the other side. The data support both,"
                                        + " and standard errors describe only the higher.",
                                best.value() - other.value()))));
        return best.ascent;
    }

    private boolean isMirrored(Climb one, Climb other) {
        double[] numbers = model.numbers(one.end.estimates());
        double[] others = model.numbers(other.end.estimates());
        return model.groups.stream()
                .map(MixedLevels::group)
                .anyMatch(group -> group.shiftedTerm() >= 0
                        && group.distribution().value().orElseThrow() != 0.5
                        && numbers[group.parameter()] * others[group.parameter()] < 0);
    }

    private Climb climb(Start start) {
        Ascent ascent = new Ascent(model, start, chain);
        Ascent.End end = ascent.run(Math.max(tolerance, ROUGH), mostDraws);
        return new Climb(ascent, end, Evidence.of(end.frame(), chain, end.sample(), tolerance));
    }
}
