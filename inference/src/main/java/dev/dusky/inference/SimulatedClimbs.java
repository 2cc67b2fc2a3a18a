package dev.dusky.inference;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.optimise.Evaluation;
import dev.dusky.numerics.profile.SimulatedSurface;
import dev.dusky.numerics.profile.SimulatedSurface.Patch;
import dev.dusky.spi.Parameter;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Climbs a simulated likelihood, moving its proposals along and adding points where they are needed. */
record SimulatedClimbs(SimulatedSurface surface) {
    /** The gain that a rough climb may leave. */
    static final double ROUGH = 2e-3;

    /** In standard errors: with few points, a patch serves this far from its anchor. */
    private static final double REACH = 1;

    private static final int MOST_ANCHORS = 12;

    /** Finds a maximum on one patch; null if it cannot. */
    interface Climb {
        @Nullable
        Evaluation on(Patch patch, Evaluation from);
    }

    /** Where a climb with few points ended, and the patch that served there. */
    record End(Patch patch, Evaluation at) {}

    /** Where a quadratic likelihood would have the profile some units from a maximum, unless that is a long way. */
    double[] predicted(double[] maximum, ProfileSide path, double distance) {
        double[] step = Matrices.multiply(
                Objects.requireNonNull(surface.covariance()), Constrained.gradient(path::distance, maximum));
        Vectors.scale(step, distance);
        List<Parameter> parameters = surface.layout().parameters();
        boolean isShort = IntStream.range(0, step.length)
                .allMatch(j -> Math.abs(step[j]) < 0.6 * Math.max(1, Math.abs(maximum[j]))
                        && (j >= parameters.size()
                                || maximum[j] + step[j] >= parameters.get(j).lowerBound()));
        return isShort ? Vectors.sum(maximum, 1, step) : maximum;
    }

    /** Climbs with few points, from new anchors until one hardly moves it; null if the likelihood is undefined. */
    @Nullable
    End roughly(double[] start, Climb climb) {
        int few = surface.effort().few();
        End end = null;
        for (int round = 0; round < MOST_ANCHORS; round++) {
            Patch patch = surface.around(end == null ? start : end.at.point(), few, few);
            Evaluation at = patch == null ? null : climb.on(patch, patch.anchor());
            if (patch == null || at == null) {
                return null;
            }
            end = new End(patch, at);
            if (isNear(patch, at, REACH)
                    || (round > 0 && Math.abs(at.value() - patch.anchor().value()) < 10 * ROUGH)) {
                break;
            }
        }
        return end;
    }

    /**
     * A patch with points enough for an error, or with the most that are allowed; null if the likelihood is undefined.
     *
     * @param guess the error that few points have nearby
     * @param shaping the points that give its curvature
     */
    @Nullable
    Patch accurately(double[] anchor, double allowed, double guess, int shaping) {
        SimulatedSurface.Effort effort = surface.effort();
        int points = effort.few();
        double error = guess;
        while (true) {
            // The error falls faster than the root of the points. A few are never enough to judge it by.
            double growth = Math.max(2, Math.min(16, Math.pow(error / allowed, 1.6)));
            points = (int) Math.min(
                    effort.most(), points * Math.pow(2, Math.ceil(Math.log(growth) / Math.log(2) - 1e-9)));
            Patch patch = surface.around(anchor, points, shaping);
            if (patch == null || patch.error() <= allowed || points == effort.most()) {
                return patch;
            }
            error = patch.error();
        }
    }

    /**
     * Whether a point is within some standard errors of a patch's anchor. Where the data say little, a standard error
     * is farther than the proposals can follow.
     */
    static boolean isNear(Patch patch, Evaluation at, double reach) {
        double[] anchor = patch.anchor().point();
        double[] step = Vectors.sum(at.point(), -1, anchor);
        return Math.abs(Vectors.dot(step, Vectors.sum(patch.anchor().gradient(), -1, at.gradient()))) < reach * reach
                && IntStream.range(0, step.length)
                        .allMatch(j -> Math.abs(step[j]) < 0.3 * reach * Math.max(0.5, Math.abs(anchor[j])));
    }

    /**
     * Whether a scale lies so near zero that only the observed curvature would show a saddle. One in the effects'
     * distribution is left to the rivals.
     */
    boolean mayBeSaddle(Evaluation at) {
        List<Parameter> parameters = surface.layout().parameters();
        return IntStream.range(0, parameters.size())
                .anyMatch(j -> parameters.get(j).role() == Parameter.Role.SCALE
                        && at.point()[j] * at.point()[j] * Math.max(1, at.information()[j][j]) < 0.25);
    }
}
