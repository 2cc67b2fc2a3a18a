package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.fit.Fit;
import dev.dusky.fit.VarianceSurface;
import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.LikelihoodSource;
import dev.dusky.numerics.laplace.MarginalLikelihood;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Curvatures;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.numerics.results.Summaries;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/** Profiles a marginal likelihood that is deterministic. A restricted fit is profiled by maximum likelihood. */
final class LikelihoodProfiler implements Profiler {
    private final Fit fit;
    private final Workspace workspace;
    private final MarginalLikelihood likelihood;
    private final Summaries summaries;
    private final LaplaceLikelihood.State top;
    /** The highest first. */
    private final List<ProfileTrace.Peak> peaks = new ArrayList<>();

    LikelihoodProfiler(Fit fit, LikelihoodSource source) {
        this.fit = WholeFit.of(fit);
        workspace = new Workspace(Targets.design(fit, "a profile"), fit.settings());
        likelihood = source.likelihood().apply(workspace);
        summaries = new Summaries(workspace, likelihood.layout().covariances);
        for (LikelihoodSource.Maximum maximum : source.maxima().get()) {
            LaplaceLikelihood.State start = likelihood.evaluate(maximum.effects(), maximum.theta());
            Optimum<LaplaceLikelihood.State> optimum =
                    start == null ? null : NewtonMaximiser.maximise(likelihood, start, NewtonMaximiser.TOLERANCE, true);
            Curvatures.Covariance inverse = optimum == null || optimum.failure().isPresent()
                    ? null
                    : likelihood
                            .layout()
                            .invert(optimum.curvature(), optimum.at().point(), optimum.held());
            if (optimum != null && inverse != null) {
                double highest = peaks.isEmpty()
                        ? optimum.at().limitingValue()
                        : peaks.get(0).highest();
                peaks.add(new ProfileTrace.Peak(likelihood, this::values, optimum.at(), inverse.matrix(), highest));
            } else if (peaks.isEmpty()) {
                throw new InputException(Code.NOT_APPLICABLE, "The likelihood has no proper maximum to profile.");
            }
        }
        top = peaks.get(0).state();
    }

    @Override
    public double limit(Targets.Target target, int side, double cutoff) {
        return (side < 0
                        ? limits(target, side, cutoff).min()
                        : limits(target, side, cutoff).max())
                .orElseThrow();
    }

    @Override
    public Map<Double, Double> curve(Targets.Target target) {
        Map<Double, Double> points = new TreeMap<>(Map.of(target.of(values(top.point())), 0.0));
        for (int side = -1; side <= 1; side += 2) {
            ProfileTrace trace = new ProfileTrace(peaks.get(0), target, side);
            for (int step = 1; step <= CURVE_STEPS; step++) {
                double value = trace.limit(CURVE_REACH * step / CURVE_STEPS);
                if (Double.isFinite(value)) {
                    points.putIfAbsent(value, trace.deviance());
                }
            }
        }
        return points;
    }

    @Override
    public VarianceSurface varianceSurface() {
        ScalarVariances scalars = new ScalarVariances(fit, workspace, likelihood.layout(), top.point());
        return variances -> {
            double[] theta = scalars.theta(variances);
            synchronized (workspace) {
                LaplaceLikelihood.State best =
                        Constrained.holding(likelihood, theta).maximise(likelihood.withSomeResidual(top), top);
                return best == null ? Double.NEGATIVE_INFINITY : best.value();
            }
        };
    }

    private DoubleStream limits(Targets.Target target, int side, double cutoff) {
        return peaks.stream()
                .filter(peak -> peak.deviance(peak.state()) < cutoff * cutoff)
                // A correlation does not exist at a maximum where its term has no variance.
                .filter(peak -> peak.equals(peaks.get(0))
                        || !Double.isNaN(target.of(values(peak.state().point()))))
                .mapToDouble(peak -> new ProfileTrace(peak, target, side).limit(cutoff));
    }

    private ParameterValues values(double[] point) {
        return summaries.at(
                likelihood.layout().effects(point, new double[0]),
                likelihood.layout().theta(point));
    }
}
