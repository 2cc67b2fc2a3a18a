package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.VarianceSurface;
import dev.dusky.internal.fits.MethodNumber;
import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.internal.tables.TableBuilder;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.LikelihoodSource;
import dev.dusky.numerics.laplace.MarginalLikelihood;
import dev.dusky.numerics.laplace.NormalFit;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Curvatures;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.numerics.residual.ResidualModel;
import dev.dusky.numerics.results.Summaries;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.slf4j.LoggerFactory;

/** The profile likelihood of a fit. An instance serves one thread. */
public final class Profiles {

    /** Points on each side of the estimate. Each costs a refit, and five draw a smooth curve. */
    private static final int CURVE_STEPS = 5;

    private final Fit fit;
    private final Workspace workspace;
    private final MarginalLikelihood likelihood;
    private final Summaries summaries;
    private final LaplaceLikelihood.State top;
    /** The highest first. */
    private final List<ProfileTrace.Peak> peaks = new ArrayList<>();

    private Profiles(Fit fit, LikelihoodSource source) {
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

    /** Whether {@link #of} can profile a fit. */
    public static boolean canProfile(Fit fit) {
        return fit.capability(LikelihoodSource.class).isPresent()
                && fit.converged()
                && MethodNumber.PENALTY.of(fit).isEmpty();
    }

    /** Prepares a fit's profiles. A restricted fit is profiled by maximum likelihood. */
    public static Profiles of(Fit fit) {
        Targets.design(fit, "a profile");
        if (fit.converged()
                && !canProfile(fit)
                && fit.design()
                        .filter(design -> (PredictorsLikelihood.isLinearNormal(design) && !NormalFit.applies(design))
                                || ResidualModel.isNeeded(design))
                        .isPresent()) {
            throw new InputException(
                    Code.NOT_APPLICABLE,
                    "A fit with a residual structure, with no residual, or with degrees of freedom under a"
                            + " dispersion formula has no profiles. Use Wald or bootstrap intervals.");
        }
        if (!canProfile(fit)) {
            throw new InputException(
                    Code.NOT_APPLICABLE,
                    "Only a converged, unpenalised fit by a deterministic likelihood method can be "
                            + "profiled, which this fit by " + fit.method()
                            + " is not. Use Wald or bootstrap intervals.");
        }
        return new Profiles(fit, fit.capability(LikelihoodSource.class).orElseThrow());
    }

    /**
     * The intervals, with the fit's own estimates. Each spans all maxima that the level does not rule out. One that
     * would exclude its estimate, as a restricted fit's can, has missing limits, and the reason is logged.
     *
     * @throws InputException if a profile finds a point that is higher than the maximum
     */
    public List<Interval> intervals(double level) {
        double cutoff = Intervals.quantile(level, Double.POSITIVE_INFINITY);
        List<Targets.Target> targets = Targets.of(fit);
        return IntStream.range(0, targets.size())
                .mapToObj(j -> {
                    fit.settings().progress().report("profiles", (double) j / targets.size());
                    return interval(targets.get(j), cutoff);
                })
                .toList();
    }

    /** Points on each profile: its {@code quantity}, a {@code value}, and the {@code deviance} there less the least. */
    public Table curves() {
        TableBuilder table = new TableBuilder(List.of("quantity"), "value", "deviance");
        for (Targets.Target target : Targets.of(fit)) {
            Map<Double, Double> points = new TreeMap<>(Map.of(target.of(values(top.point())), 0.0));
            for (int side = -1; side <= 1; side += 2) {
                ProfileTrace trace = new ProfileTrace(peaks.get(0), target, side);
                for (int step = 1; step <= CURVE_STEPS; step++) {
                    double value = trace.limit(2.6 * step / CURVE_STEPS);
                    if (Double.isFinite(value)) {
                        points.putIfAbsent(value, trace.deviance());
                    }
                }
            }
            points.forEach((value, deviance) -> table.add(List.of(target.name()), value, deviance));
        }
        return table.build();
    }

    /**
     * The likelihood, maximised over all else, in the variances of a model whose random terms have one parameter each.
     */
    public VarianceSurface varianceSurface() {
        ParameterLayout layout = likelihood.layout();
        if (fit.randomEffects().stream().anyMatch(term -> term.terms().size() > 1)
                || !workspace.random.kernels.isEmpty()) {
            throw new InputException(
                    Code.NOT_APPLICABLE, "The random terms must have one coefficient each, and no kernel.");
        }
        ParameterValues atStart = summaries.at(top.effects(), layout.covariances.start());
        double[] units = IntStream.range(0, layout.thetaIndices.length)
                .mapToDouble(t -> Math.sqrt(atStart.get(ParameterKey.covariance(t, 0, 0))))
                .toArray();
        return variances -> {
            if (variances.length != units.length) {
                throw new InputException(
                        Code.SETTING, "The model has " + units.length + " variances, not " + variances.length + ".");
            }
            double[] theta = IntStream.range(0, units.length)
                    .mapToDouble(t -> layout.covariances.start()[t] * Math.sqrt(variances[t]) / units[t])
                    .toArray();
            synchronized (workspace) {
                LaplaceLikelihood.State best =
                        Constrained.holding(likelihood, theta).maximise(top);
                return best == null ? Double.NEGATIVE_INFINITY : best.value();
            }
        };
    }

    private Interval interval(Targets.Target target, double cutoff) {
        double estimate = target.of(ParameterValues.of(fit));
        double lower = limits(target, -1, cutoff).min().orElseThrow();
        double upper = limits(target, 1, cutoff).max().orElseThrow();
        // An estimate on the boundary and its limit differ by rounding.
        double slack = 1e-4 * Math.min(Math.abs(estimate), upper - lower);
        if (estimate < lower - slack || estimate > upper + slack) {
            LoggerFactory.getLogger(Profiles.class)
                    .warn(String.format(
                            Locale.ROOT,
                            "There is no profile interval for '%s': the profile is by maximum likelihood, "
                                    + "and its interval from %.4g to %.4g excludes this fit's estimate of "
                                    + "%.4g. Use bootstrap intervals, or fit by maximum likelihood.",
                            target.name(),
                            lower,
                            upper,
                            estimate));
            return new Interval(target.name(), estimate, Double.NaN, Double.NaN);
        }
        return new Interval(
                target.name(), estimate, lower > estimate ? estimate : lower, upper < estimate ? estimate : upper);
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
