package dev.dusky.inference;

import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.MarginalLikelihood;
import dev.dusky.numerics.optimise.Roots;
import java.util.function.Function;
import org.slf4j.LoggerFactory;

/**
 * Follows one side of a profile from one maximum. Whatever a quadratic penalty on the quantity, its maximiser lies on
 * the profile.
 */
final class ProfileTrace {
    /** A point this far above the maximum is no rounding error. */
    private static final double HIGHER = 1e-3;

    private final Peak peak;
    private final Targets.Target target;
    private final ProfileSide path;
    private LaplaceLikelihood.State latest;
    private double reach;
    private boolean misled;

    /**
     * A maximum of the likelihood.
     *
     * @param values what is reported of a point
     * @param covariance of the parameters there
     * @param highest the value at the highest maximum
     */
    record Peak(
            MarginalLikelihood likelihood,
            Function<double[], ParameterValues> values,
            LaplaceLikelihood.State state,
            double[][] covariance,
            double highest) {
        double deviance(LaplaceLikelihood.State other) {
            return 2 * (highest - other.limitingValue());
        }
    }

    ProfileTrace(Peak peak, Targets.Target target, int side) {
        this.peak = peak;
        this.target = target;
        latest = peak.state;
        path = ProfileSide.of(
                target, side, peak.values, latest.point(), peak.likelihood.withSomeResidual(latest), peak.covariance);
    }

    /** At the latest point. */
    double deviance() {
        return peak.deviance(latest);
    }

    /** The value at which the signed root of the deviance reaches a cutoff, or the end of the quantity's range. */
    double limit(double cutoff) {
        if (misled || !path.canBeFollowed()) {
            return Double.NaN;
        }
        double low = reach;
        reach = Math.max(reach * 1.2, cutoff);
        for (int growth = 0; growth < 30; growth++) {
            double before = path.quantity().applyAsDouble(latest.point());
            double root = root(reach);
            if (misled) {
                LoggerFactory.getLogger(Profiles.class)
                        .warn(
                                "A profile limit of '{}' is missing: on the way to it the effects grow so "
                                        + "large that the approximation fails.",
                                target.name());
                return Double.NaN;
            }
            if (root >= cutoff) {
                reach = crossing(cutoff, low, root);
                return Math.abs(root(reach) - cutoff) < 0.02
                        ? target.of(peak.values.apply(latest.point()))
                        : Double.NaN;
            }
            double reached = path.quantity().applyAsDouble(latest.point());
            if (isAtEnd(reached)) {
                return path.end();
            }
            if (growth > 8 && reached == before) {
                return Double.NaN;
            }
            low = reach;
            reach *= 1.6;
        }
        return path.unbounded();
    }

    /** On a flat likelihood a climb's end depends on its start, so the ends of the bracket are not climbed to again. */
    private double crossing(double cutoff, double low, double atReach) {
        double atLow = root(low);
        return atLow >= cutoff
                ? low
                : Roots.between(
                        distance -> (distance == low ? atLow : distance == reach ? atReach : root(distance)) - cutoff,
                        low,
                        reach,
                        1e-4);
    }

    private boolean isAtEnd(double reached) {
        if (target.kind() == Targets.Kind.CORRELATION) {
            return path.side() * reached > 1 - 1e-5;
        }
        boolean vanished = path.quantity().applyAsDouble(peak.likelihood.withSomeResidual(latest)) != reached;
        return target.kind() != Targets.Kind.FIXED && path.side() < 0 && (reached < 1e-7 * path.unit() || vanished);
    }

    private double root(double distance) {
        if (distance == 0) {
            return Math.sqrt(Math.max(0, peak.deviance(peak.state)));
        }
        LaplaceLikelihood.State best =
                path.drawn(peak.likelihood, distance).maximise(peak.likelihood.withSomeResidual(latest), latest);
        latest = best == null ? latest : best;
        boolean higher = deviance() < -2 * (HIGHER + 30 * peak.likelihood.noise());
        misled |= higher
                && peak.likelihood.layout().isFar(peak.likelihood.layout().theta(latest.point()));
        if (higher && !misled) {
            throw ProfileSide.higher(target, -deviance() / 2, target.of(peak.values.apply(latest.point())));
        }
        return Math.sqrt(Math.max(0, deviance()));
    }
}
