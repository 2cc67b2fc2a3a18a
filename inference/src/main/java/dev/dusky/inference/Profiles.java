package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.fit.VarianceSurface;
import dev.dusky.internal.fits.FewGroups;
import dev.dusky.internal.fits.MethodNumber;
import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.internal.tables.TableBuilder;
import dev.dusky.numerics.laplace.LikelihoodSource;
import dev.dusky.numerics.laplace.NormalFit;
import dev.dusky.numerics.profile.ProfileRefusal;
import dev.dusky.numerics.profile.SimulatedSource;
import dev.dusky.numerics.profile.VarianceCriterion;
import dev.dusky.numerics.residual.ResidualModel;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.slf4j.LoggerFactory;

/** The profile likelihood of a fit. An instance serves one thread. */
public final class Profiles {
    private final Fit fit;
    private final Profiler profiler;

    private Profiles(Fit fit, Profiler profiler) {
        this.fit = WholeFit.of(fit);
        this.profiler = profiler;
    }

    /** Whether {@link #of} can profile a fit. */
    public static boolean canProfile(Fit fit) {
        return profiler(fit).isPresent()
                && fit.converged()
                && MethodNumber.PENALTY.of(fit).isEmpty();
    }

    /** Whether a fit's method expects its {@link #curves} to take minutes, though the model may be small. */
    public static boolean isSlow(Fit fit) {
        return fit.capability(SimulatedSource.class)
                        .filter(source -> !source.quick())
                        .isPresent()
                || fit.capability(VarianceCriterion.class)
                        .filter(source -> !source.quick())
                        .isPresent();
    }

    /** Whether a fit's profiles are of the residual likelihood, and so of its variances alone. */
    public static boolean areResidual(Fit fit) {
        return fit.capability(VarianceCriterion.class).isPresent();
    }

    /**
     * Prepares a fit's profiles. A restricted fit of a Gaussian response is profiled by maximum likelihood. A marginal
     * fit by REML has its variances profiled by the residual likelihood, and its fixed effects get Wald intervals.
     */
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
                    Code.NOT_APPLICABLE, "This fit by " + fit.method() + " cannot be profiled. " + reason(fit));
        }
        return new Profiles(fit, profiler(fit).orElseThrow().get());
    }

    /**
     * The intervals, with the fit's own estimates. Each spans all maxima that the level does not rule out. One that
     * would exclude its estimate, as a restricted fit's can, has missing limits, and the reason is logged. So
     * has a limit whose Monte Carlo error cannot be made small.
     *
     * @throws InputException if a profile finds a point that is higher than the maximum
     */
    public List<Interval> intervals(double level) {
        double cutoff = Intervals.quantile(level, Double.POSITIVE_INFINITY);
        if (fit.isRestricted()
                && !areResidual(fit)
                && FewGroups.hasFew(fit)
                && fit.design().filter(PredictorsLikelihood::isLinearNormal).isEmpty()) {
            LoggerFactory.getLogger(Profiles.class)
                    .warn("These profiles are of the full likelihood, and so too short for effects that "
                            + "differ between few groups. The Wald intervals of this fit allow for that.");
        }
        List<Targets.Target> targets = Targets.of(fit);
        return IntStream.range(0, targets.size())
                .mapToObj(j -> {
                    fit.settings().progress().report("profiles", j, targets.size());
                    return interval(targets.get(j), cutoff);
                })
                .toList();
    }

    /** Points on each profile: its {@code quantity}, a {@code value}, and the {@code deviance} there less the least. */
    public Table curves() {
        TableBuilder table = new TableBuilder(List.of("quantity"), "value", "deviance");
        for (Targets.Target target : Targets.of(fit)) {
            profiler.curve(target).forEach((value, deviance) -> table.add(List.of(target.name()), value, deviance));
        }
        return table.build();
    }

    /**
     * The likelihood, maximised over all else, in the variances of a model whose random terms have one parameter each.
     */
    public VarianceSurface varianceSurface() {
        return profiler.varianceSurface();
    }

    private static Optional<Supplier<Profiler>> profiler(Fit fit) {
        return fit.capability(LikelihoodSource.class)
                .<Supplier<Profiler>>map(source -> () -> new LikelihoodProfiler(fit, source))
                .or(() -> fit.capability(SimulatedSource.class).map(source -> () -> new SimulatedProfiler(fit, source)))
                .or(() ->
                        fit.capability(VarianceCriterion.class).map(source -> () -> new ResidualProfiler(fit, source)));
    }

    private static String reason(Fit fit) {
        String cause = !fit.converged()
                ? "It did not converge."
                : MethodNumber.PENALTY.of(fit).isPresent()
                        ? "It is penalised, and so not at the likelihood's maximum."
                        : "The method does not maximise a likelihood that it can evaluate again at other values.";
        return fit.capability(ProfileRefusal.class)
                .map(ProfileRefusal::reason)
                .orElse(cause + " Use Wald or bootstrap intervals.");
    }

    private Interval interval(Targets.Target target, double cutoff) {
        double estimate = target.of(ParameterValues.of(fit));
        double lower = profiler.limit(target, -1, cutoff);
        double upper = profiler.limit(target, 1, cutoff);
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
}
