package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.MarginalLikelihood;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.optimise.Roots;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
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
    private final int side;
    private final boolean reciprocal;
    private final ToDoubleFunction<double[]> quantity;
    private final double centre;
    private final double unit;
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
        // A positive number that may be infinite is followed by its reciprocal.
        reciprocal = target.kind() == Targets.Kind.POSITIVE && !target.isDispersion();
        this.side = reciprocal ? -side : side;
        quantity = point -> {
            double value = target.smooth(peak.values.apply(point));
            return reciprocal ? 1 / value : value;
        };
        centre = quantity.applyAsDouble(latest.point());
        double[] gradient = Constrained.gradient(quantity, latest.point());
        double error = Math.sqrt(Vectors.dot(gradient, Matrices.multiply(peak.covariance, gradient)));
        // On the boundary there is no standard error, and a small step in every parameter gives the unit.
        double nearby = Math.abs(quantity.applyAsDouble(Arrays.stream(peak.likelihood.withSomeResidual(latest))
                        .map(value -> value + 0.1)
                        .toArray())
                - centre);
        unit = target.kind() == Targets.Kind.CORRELATION
                ? Math.max(0.02, error)
                : error > 1e-3 * nearby || target.kind() == Targets.Kind.FIXED ? error : nearby;
    }

    /** At the latest point. */
    double deviance() {
        return peak.deviance(latest);
    }

    /** The value at which the signed root of the deviance reaches a cutoff, or the end of the quantity's range. */
    double limit(double cutoff) {
        if (misled || !(unit > 0 && Double.isFinite(centre))) {
            return Double.NaN;
        }
        double low = reach;
        reach = Math.max(reach * 1.2, cutoff);
        for (int growth = 0; growth < 30; growth++) {
            double before = quantity.applyAsDouble(latest.point());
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
                reach = root(low) >= cutoff
                        ? low
                        : Roots.between(distance -> root(distance) - cutoff, low, reach, 1e-4);
                return Math.abs(root(reach) - cutoff) < 0.02
                        ? target.of(peak.values.apply(latest.point()))
                        : Double.NaN;
            }
            double reached = quantity.applyAsDouble(latest.point());
            if (isAtEnd(reached)) {
                return target.kind() == Targets.Kind.CORRELATION ? side : reciprocal ? Double.POSITIVE_INFINITY : 0;
            }
            if (growth > 8 && reached == before) {
                return Double.NaN;
            }
            low = reach;
            reach *= 1.6;
        }
        return reciprocal ? 0 : side * Double.POSITIVE_INFINITY;
    }

    private boolean isAtEnd(double reached) {
        if (target.kind() == Targets.Kind.CORRELATION) {
            return side * reached > 1 - 1e-5;
        }
        boolean vanished = quantity.applyAsDouble(peak.likelihood.withSomeResidual(latest)) != reached;
        return target.kind() != Targets.Kind.FIXED && side < 0 && (reached < 1e-7 * unit || vanished);
    }

    private double root(double distance) {
        if (distance == 0) {
            return Math.sqrt(Math.max(0, peak.deviance(peak.state)));
        }
        LaplaceLikelihood.State best = Constrained.penalising(
                        peak.likelihood, quantity, centre + side * distance * unit, 0.3 * unit)
                .maximise(latest);
        latest = best == null ? latest : best;
        boolean higher = deviance() < -2 * (HIGHER + 30 * peak.likelihood.noise());
        misled |= higher
                && peak.likelihood.layout().isFar(peak.likelihood.layout().theta(latest.point()));
        if (higher && !misled) {
            throw new InputException(
                    Code.NOT_ESTIMABLE,
                    String.format(
                            Locale.ROOT,
                            "The profile of '%s' found a log-likelihood %.3g higher than the fit's, at %.4g."
                                    + " The fit is not at "
                                    + "the highest maximum, so it has no profile intervals. Simplify the random "
                                    + "terms, or use a "
                                    + "more exact method.",
                            target.name(),
                            -deviance() / 2,
                            target.of(peak.values.apply(latest.point()))));
        }
        return Math.sqrt(Math.max(0, deviance()));
    }
}
