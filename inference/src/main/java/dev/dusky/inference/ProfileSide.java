package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.optimise.Evaluation;
import dev.dusky.numerics.optimise.Objective;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * A quantity on the scale on which one side of its profile is followed from a maximum.
 *
 * @param side the way in which the followed number moves, -1 or 1
 * @param reciprocal whether that number is the quantity's reciprocal, as for a positive one that may be infinite
 * @param quantity the followed number at any point
 * @param centre its value at the maximum
 * @param unit about its standard error
 */
record ProfileSide(
        Targets.Target target,
        int side,
        boolean reciprocal,
        ToDoubleFunction<double[]> quantity,
        double centre,
        double unit) {
    /** In units: the scale of the penalty that draws a climb along the profile. */
    static final double SLACK = 0.3;

    /**
     * Finds the scale.
     *
     * @param inside the maximum or, if that has no residual variance, a point with a little
     * @param covariance of the parameters at the maximum
     */
    static ProfileSide of(
            Targets.Target target,
            int side,
            Function<double[], ParameterValues> values,
            double[] maximum,
            double[] inside,
            double[][] covariance) {
        boolean reciprocal = target.kind() == Targets.Kind.POSITIVE && !target.isDispersion();
        ToDoubleFunction<double[]> quantity = point -> {
            double value = target.smooth(values.apply(point));
            return reciprocal ? 1 / value : value;
        };
        double centre = quantity.applyAsDouble(maximum);
        double[] gradient = Constrained.gradient(quantity, maximum);
        double error = Math.sqrt(Vectors.dot(gradient, Matrices.multiply(covariance, gradient)));
        // On the boundary there is no standard error, and a small step in every parameter gives the unit.
        double nearby = Math.abs(quantity.applyAsDouble(
                        Arrays.stream(inside).map(value -> value + 0.1).toArray())
                - centre);
        double unit = target.kind() == Targets.Kind.CORRELATION
                ? Math.max(0.02, error)
                : error > 1e-3 * nearby || target.kind() == Targets.Kind.FIXED ? error : nearby;
        return new ProfileSide(target, reciprocal ? -side : side, reciprocal, quantity, centre, unit);
    }

    ProfileSide withUnitAtMost(double most) {
        return new ProfileSide(target, side, reciprocal, quantity, centre, Math.min(unit, most));
    }

    boolean canBeFollowed() {
        return unit > 0 && Double.isFinite(centre);
    }

    /** The likelihood with a penalty that draws the followed number some units from the centre. */
    <E extends Evaluation> Constrained<E> drawn(Objective<E> likelihood, double distance) {
        return Constrained.penalising(likelihood, quantity, centre + side * distance * unit, SLACK * unit);
    }

    /** How many units from the centre a point lies. */
    double distance(double[] point) {
        return side * (quantity.applyAsDouble(point) - centre) / unit;
    }

    /** How many units from the centre the followed number's range ends; infinite if it does not. */
    double room() {
        if (target.kind() == Targets.Kind.CORRELATION) {
            return (1 - side * centre) / unit;
        }
        return target.kind() != Targets.Kind.FIXED && side < 0 ? centre / unit : Double.POSITIVE_INFINITY;
    }

    /** The limit if the followed number comes to the end of its range. */
    double end() {
        return target.kind() == Targets.Kind.CORRELATION ? side : reciprocal ? Double.POSITIVE_INFINITY : 0;
    }

    /** The limit if nothing stops the followed number. */
    double unbounded() {
        return reciprocal ? 0 : side * Double.POSITIVE_INFINITY;
    }

    /** The error for a profile that has risen above the maximum, at some value of the quantity. */
    static InputException higher(Targets.Target target, double rise, double value) {
        return new InputException(
                Code.NOT_ESTIMABLE,
                String.format(
                        Locale.ROOT,
                        "The profile of '%s' found a log-likelihood %.3g higher than the fit's, at %.4g. The fit is "
                                + "not at the highest maximum, so it has no profile intervals. Simplify the random "
                                + "terms, or use a more exact method.",
                        target.name(),
                        rise,
                        value));
    }
}
