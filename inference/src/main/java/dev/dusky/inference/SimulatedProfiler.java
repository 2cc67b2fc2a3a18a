package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.VarianceSurface;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Evaluation;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import dev.dusky.numerics.profile.SimulatedSource;
import dev.dusky.numerics.profile.SimulatedSurface;
import dev.dusky.numerics.profile.SimulatedSurface.Patch;
import dev.dusky.numerics.results.Summaries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Profiles a likelihood that is known by simulation. The effects' distribution is maximised over with all else. */
final class SimulatedProfiler implements Profiler {
    /** In log-likelihood. */
    private static final double SURFACE_ERROR = 0.02;

    private final Fit fit;
    private final Workspace workspace;
    private final SimulatedSurface surface;
    private final SimulatedClimbs climbs;
    private final Summaries summaries;
    private final double[][] covariance;
    /** The fit's own first. */
    private final List<SimulatedClimbs.End> peaks = new ArrayList<>();

    private final Map<Limit, Double> limits = new HashMap<>();

    private record Limit(ParameterKey key, int side, double cutoff) {}

    SimulatedProfiler(Fit fit, SimulatedSource source) {
        this.fit = WholeFit.of(fit);
        workspace = new Workspace(Targets.design(fit, "a profile"), fit.settings());
        surface = source.surface().apply(workspace);
        climbs = new SimulatedClimbs(surface);
        summaries = new Summaries(workspace, surface.layout().covariances);
        double[] estimates = surface.maxima().get(0);
        double[][] inverse = surface.covariance();
        Patch top = surface.around(
                estimates, surface.effort().few(), surface.effort().few());
        if (inverse == null || top == null) {
            throw new InputException(Code.NOT_APPLICABLE, "The likelihood has no proper maximum to profile.");
        }
        covariance = inverse;
        peaks.add(new SimulatedClimbs.End(top, top.anchor()));
        Stream.concat(surface.maxima().stream().skip(1), surface.rivals(estimates).stream())
                .forEach(this::addPeak);
    }

    @Override
    public double limit(Targets.Target target, int side, double cutoff) {
        if (isFree(target, cutoff)) {
            return side;
        }
        return limits.computeIfAbsent(new Limit(target.key(), side, cutoff), key -> follow(target, side, cutoff));
    }

    /**
     * Whether a target is a correlation one of whose variances may be zero. Every correlation then has that likelihood
     * at least, but a climb would be caught in the singularity on its way there.
     */
    private boolean isFree(Targets.Target target, double cutoff) {
        return target.kind() == Targets.Kind.CORRELATION
                && target.key().kind() == ParameterKey.Kind.COVARIANCE
                && Targets.of(fit).stream()
                        .filter(other -> target.variances().contains(other.key()))
                        .anyMatch(deviation -> limit(deviation, -1, cutoff) == 0);
    }

    private double follow(Targets.Target target, int side, double cutoff) {
        return side
                * peaks.stream()
                        .filter(peak -> -2 * peak.at().value() < cutoff * cutoff)
                        // A correlation does not exist at a maximum where its term has no variance.
                        .filter(peak -> peak.equals(peaks.get(0))
                                || !Double.isNaN(target.of(values(peak.at().point()))))
                        .mapToDouble(peak -> side * trace(peak, target, side).limit(cutoff))
                        .max()
                        .orElseThrow();
    }

    @Override
    public Map<Double, Double> curve(Targets.Target target) {
        if (isFree(target, CURVE_REACH)) {
            return Map.of();
        }
        Map<Double, Double> points =
                new TreeMap<>(Map.of(target.of(values(peaks.get(0).at().point())), 0.0));
        for (int side = -1; side <= 1; side += 2) {
            trace(peaks.get(0), target, side).addCurve(points);
        }
        return points;
    }

    @Override
    public VarianceSurface varianceSurface() {
        double[] estimates = peaks.get(0).at().point();
        int[] places = surface.layout().thetaIndices;
        ScalarVariances scalars = new ScalarVariances(fit, workspace, surface.layout(), estimates);
        SimulatedClimbs.Climb holding =
                (patch, from) -> NewtonMaximiser.explore(patch, from, 1e-4, j -> Arrays.binarySearch(places, j) >= 0)
                        .at();
        return variances -> {
            double[] theta = scalars.theta(variances);
            UnaryOperator<double[]> placed = point -> {
                double[] start = point.clone();
                IntStream.range(0, theta.length).forEach(t -> start[places[t]] = theta[t]);
                return start;
            };
            synchronized (workspace) {
                return Stream.concat(Stream.of(estimates), surface.rivals(estimates).stream())
                        .map(point -> climbs.roughly(placed.apply(point), holding))
                        .filter(Objects::nonNull)
                        .max(Comparator.comparingDouble(end -> end.at().value()))
                        .map(end -> height(end, holding))
                        .orElse(Double.NEGATIVE_INFINITY);
            }
        };
    }

    /** The log-likelihood where a rough climb ended, with points enough. */
    private double height(SimulatedClimbs.End end, SimulatedClimbs.Climb climb) {
        double allowed = SURFACE_ERROR * Math.max(1, -end.at().value());
        Patch patch = climbs.accurately(
                end.at().point(), allowed, end.patch().error(), surface.effort().few());
        Evaluation best = patch == null ? null : climb.on(patch, patch.anchor());
        if (patch == null || best == null) {
            return Double.NEGATIVE_INFINITY;
        }
        if (!(patch.error() + patch.bias() <= 5 * allowed)) {
            throw new InputException(
                    Code.NOT_ESTIMABLE,
                    "At these variances the likelihood's Monte Carlo error is too large. Allow more points.");
        }
        return fit.logLikelihood().orElseThrow() + best.value();
    }

    private void addPeak(double[] start) {
        SimulatedClimbs.End end = climbs.roughly(
                start,
                (patch, from) -> NewtonMaximiser.maximise(
                                patch, from, SimulatedClimbs.ROUGH / 10, climbs.mayBeSaddle(from))
                        .at());
        if (end != null && peaks.stream().noneMatch(peak -> isSame(peak.at(), end.at()))) {
            peaks.add(end);
        }
    }

    /** Whether two maxima differ by less than half a standard error in all that has an interval. */
    private boolean isSame(Evaluation first, Evaluation second) {
        return Targets.of(fit).stream()
                .map(target -> path(first.point(), target, 1))
                .noneMatch(path -> Math.abs(path.distance(second.point())) > 0.5);
    }

    private SimulatedTrace trace(SimulatedClimbs.End peak, Targets.Target target, int side) {
        return new SimulatedTrace(
                climbs, peak, path(peak.at().point(), target, side), point -> target.of(values(point)));
    }

    private ProfileSide path(double[] maximum, Targets.Target target, int side) {
        ProfileSide path = ProfileSide.of(target, side, this::values, maximum, maximum, covariance);
        if (target.kind() != Targets.Kind.FIXED) {
            return path;
        }
        // Under separation the standard error is vast, and one side of the profile ends within a few large changes.
        double[] gradient = Constrained.gradient(path.quantity(), maximum);
        return path.withUnitAtMost(3 * Math.sqrt(Vectors.dot(gradient, gradient)));
    }

    private ParameterValues values(double[] point) {
        return summaries.at(
                surface.layout().effects(point, new double[0]), surface.layout().theta(point));
    }
}
