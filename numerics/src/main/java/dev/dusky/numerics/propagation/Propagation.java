package dev.dusky.numerics.propagation;

import dev.dusky.numerics.laplace.ExactShift;
import dev.dusky.numerics.laplace.LaplaceFit;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Curvatures;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.numerics.search.Maxima;
import dev.dusky.numerics.search.Summit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A climb of the propagated likelihood.
 *
 * @param correctionGradient that of what the approximation leaves out; empty until the end is {@link #observed}
 */
public record Propagation(
        PropagatedLikelihood likelihood, Optimum<LaplaceLikelihood.State> optimum, double[] correctionGradient) {
    /** A gain this small leaves every estimate within 0.0005 standard errors of the maximum. */
    private static final double TOLERANCE = 1e-7;

    /** On a log or logit scale, a parameter this far from its start has run to where the likelihood is flat. */
    private static final double RUN_OFF = 8;

    /** Climbs from the maxima of the Laplace approximation; empty if the sites have no fixed point at any. */
    public static Optional<Maxima<Propagation>> search(
            Workspace workspace, LaplaceFit laplace, Maxima<Optimum<LaplaceLikelihood.State>> maxima) {
        List<Summit<Propagation>> summits = laplace.startsForRefinement(maxima).stream()
                .flatMap(start -> from(workspace, laplace.layout, start))
                .sorted(Comparator.comparing((Summit<Propagation> summit) -> !summit.converged())
                        .thenComparingDouble(summit -> -summit.value()))
                .toList();
        return summits.stream()
                .findFirst()
                .map(best -> new Maxima<>(
                        best,
                        summits.stream()
                                .filter(other -> other.converged() && other.value() < best.value() - 0.01)
                                .toList(),
                        Optional.empty(),
                        maxima.groups(),
                        maxima.conflicted()));
    }

    /**
     * The climbs from a state of the Laplace approximation. No climb returns from a limit of the family, such as no
     * zero
     * inflation, so there a second one starts inside.
     */
    private static Stream<Summit<Propagation>> from(
            Workspace workspace, ParameterLayout layout, LaplaceLikelihood.State laplace) {
        double[] inside = laplace.point().clone();
        boolean ranOff = hasRunOff(layout, inside);
        Arrays.stream(layout.ownIndices)
                .forEach(j -> inside[j] = layout.parameters().get(j).start());
        return Stream.of(laplace.point(), inside)
                .limit(ranOff ? 2 : 1)
                .flatMap(point -> climb(workspace, point, laplace).stream());
    }

    /** Whether one of the family's parameters is at a limit. */
    public static boolean hasRunOff(ParameterLayout layout, double[] point) {
        return Arrays.stream(layout.ownIndices)
                .anyMatch(j -> Math.abs(point[j] - layout.parameters().get(j).start()) > RUN_OFF);
    }

    /** Empty if the sites have no fixed point at the start. */
    private static Optional<Summit<Propagation>> climb(
            Workspace workspace, double[] point, LaplaceLikelihood.State laplace) {
        PropagatedLikelihood likelihood = new PropagatedLikelihood(workspace, true);
        return Optional.ofNullable(likelihood.evaluate(point, laplace, true)).map(start -> {
            Optimum<LaplaceLikelihood.State> end = NewtonMaximiser.maximise(likelihood, start, TOLERANCE, false);
            return new Summit<>(
                    new Propagation(likelihood, end, new double[0]),
                    likelihood.layout().theta(end.at().point()),
                    end.at().value(),
                    start.value(),
                    end.failure().isEmpty());
        });
    }

    /** With the observed curvature. The same differences give the correction's gradient. */
    public Propagation observed() {
        LaplaceLikelihood.State at = optimum.failure().isPresent()
                ? null
                : likelihood.evaluate(optimum.at().point(), optimum.at(), true);
        if (at == null) {
            return this;
        }
        double correction = likelihood.correction();
        double[] gradient = new double[at.point().length];
        double[][] curvature = Curvatures.observed(
                likelihood,
                at,
                (there, j) ->
                        gradient[j] = (likelihood.correction() - correction) / (there.point()[j] - at.point()[j]));
        return new Propagation(
                likelihood,
                new Optimum<>(at, curvature, optimum.held(), optimum.steps(), optimum.failure(), optimum.trace()),
                gradient);
    }

    /** See {@link ExactShift#finding}. */
    public Optional<String> distanceFromExact(Workspace workspace) {
        ParameterLayout layout = likelihood.layout();
        return Optional.ofNullable(
                        correctionGradient.length == 0
                                ? null
                                : layout.invert(
                                        optimum.curvature(), optimum.at().point(), optimum.held()))
                .flatMap(covariance ->
                        ExactShift.finding(workspace, layout, optimum.at(), covariance.matrix(), correctionGradient));
    }
}
