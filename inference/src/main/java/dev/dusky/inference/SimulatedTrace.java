package dev.dusky.inference;

import dev.dusky.numerics.optimise.Evaluation;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.numerics.profile.SimulatedSurface;
import dev.dusky.numerics.profile.SimulatedSurface.Patch;
import java.util.Locale;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Follows one side of a simulated likelihood's profile from one maximum. Few points find the way, and a limit is then
 * solved for on a patch of many points that is anchored at it. Errors are those of the signed root of the deviance,
 * and so in standard errors.
 */
final class SimulatedTrace {
    /** In units. A profile that has not fallen this far out does not fall. */
    private static final double FARTHEST = 1e5;
    /** In standard errors: a patch's curvature errs by some percent, which matters beyond this from its anchor. */
    private static final double REACH = 0.25;
    /** A point this far above the maximum, beyond its Monte Carlo error, is higher. */
    private static final double HIGHER = 0.02;

    /** The gain that a climb to a limit may leave. */
    private static final double FINE = 2e-6;

    private static final int MOST_PATCHES = 6;
    private static final int MOST_CLIMBS = 40;

    private final SimulatedClimbs climbs;
    private final ProfileSide path;
    private final ToDoubleFunction<double[]> reported;
    private final SimulatedClimbs.End peak;
    private SimulatedClimbs.End latest;
    /** How many units from the maximum the penalty draws the quantity. */
    private double drawn;

    private enum Outcome {
        FOUND,
        AT_END,
        UNBOUNDED,
        LOST
    }

    /** The reported function gives the quantity as users see it. */
    SimulatedTrace(
            SimulatedClimbs climbs, SimulatedClimbs.End peak, ProfileSide path, ToDoubleFunction<double[]> reported) {
        this.climbs = climbs;
        this.path = path;
        this.reported = reported;
        this.peak = peak;
        latest = peak;
    }

    /** The value at which the signed root of the deviance reaches a cutoff, or the end of the quantity's range. */
    double limit(double cutoff) {
        if (!path.canBeFollowed()) {
            return Double.NaN;
        }
        SimulatedSurface.Effort effort = climbs.surface().effort();
        Outcome outcome = approach(cutoff, 0.05 * Math.min(1, cutoff));
        double guess = latest.patch().error();
        double precision = Math.max(1e-4, effort.tolerance() / 4);
        int losses = 0;
        for (int round = 0; round < MOST_PATCHES && losses < 2; round++) {
            // To tell that the profile never reaches the cutoff needs less accuracy than to tell where it does.
            double margin = outcome == Outcome.AT_END || outcome == Outcome.UNBOUNDED ? (cutoff - root()) / 5 : 0;
            Patch patch = climbs.accurately(
                    latest.at().point(), Math.max(effort.tolerance(), margin) * cutoff, guess, effort.few() << round);
            if (patch == null) {
                return missing("the likelihood cannot be integrated there");
            }
            requireLower(patch);
            double error = (patch.error() + patch.bias()) / cutoff;
            if (!(error <= Math.max(SimulatedSurface.ACCURATE, margin))) {
                return missing(
                        patch.bias() > patch.error()
                                ? "there the effects' tails are too heavy to integrate; fix the degrees of freedom"
                                : tooRough(error));
            }
            latest = new SimulatedClimbs.End(patch, patch.anchor());
            outcome = solve(cutoff, precision, () -> moveOn(patch, precision));
            // Points that were to show only that the profile stops short must show it beyond doubt.
            boolean sure = margin == 0 || (outcome != Outcome.FOUND && cutoff - root() > 3 * error);
            if (outcome != Outcome.LOST && sure && isSettled(patch, effort.tolerance() * cutoff)) {
                return accept(outcome, error);
            }
            losses += outcome == Outcome.LOST ? 1 : 0;
            outcome = sure ? outcome : Outcome.FOUND;
        }
        return missing("the simulated profile does not settle there");
    }

    /** Adds the deviance at some points out to a signed root, as far as they can be had to the eye's accuracy. */
    void addCurve(Map<Double, Double> points) {
        for (int step = 1; step <= Profiler.CURVE_STEPS && path.canBeFollowed(); step++) {
            double aim = Profiler.CURVE_REACH * step / Profiler.CURVE_STEPS;
            Outcome outcome = approach(aim, 0.2);
            if (outcome == Outcome.LOST || outcome == Outcome.UNBOUNDED) {
                return;
            }
            double allowed = SimulatedSurface.ACCURATE * aim;
            Patch patch = climbs.accurately(
                    latest.at().point(),
                    allowed / 2,
                    latest.patch().error(),
                    climbs.surface().effort().few());
            if (patch == null || !(patch.error() + patch.bias() <= allowed)) {
                LoggerFactory.getLogger(Profiles.class)
                        .warn(
                                "The profile curve of '{}' ends early: its Monte Carlo error grows too large.",
                                path.target().name());
                return;
            }
            requireLower(patch);
            double value = outcome == Outcome.AT_END
                    ? path.end()
                    : reported.applyAsDouble(latest.at().point());
            if (Double.isFinite(value)) {
                points.putIfAbsent(value, Math.max(0, -2 * patch.anchor().value()));
            }
            if (outcome == Outcome.AT_END) {
                return;
            }
        }
    }

    /** Goes near a signed root with few points, and on from there if another distribution of the effects is better. */
    private Outcome approach(double aim, double precision) {
        drawn = drawn == 0 ? aim * (1 + ProfileSide.SLACK * ProfileSide.SLACK) : nextDraw(aim);
        Outcome outcome = solve(aim, precision, this::moveRoughly);
        for (int round = 0; round < MOST_PATCHES && outcome == Outcome.FOUND && takesRival(); round++) {
            outcome = solve(aim, precision, this::moveRoughly);
        }
        return outcome;
    }

    /** Changes the draw, by Newton's method within a bracket, until the climb ends at a signed root. */
    private Outcome solve(double aim, double precision, BooleanSupplier move) {
        double low = 0;
        double high = Double.POSITIVE_INFINITY;
        for (int count = 0; count < MOST_CLIMBS && high - low > precision / 10 && move.getAsBoolean(); count++) {
            if (root() < aim && isAtEnd()) {
                return Outcome.AT_END;
            }
            if (Math.abs(root() - aim) < precision) {
                return Outcome.FOUND;
            }
            if (root() < aim && drawn > FARTHEST) {
                return path.distance(latest.at().point()) > FARTHEST / 2 ? Outcome.UNBOUNDED : Outcome.LOST;
            }
            low = root() < aim ? drawn : low;
            high = root() < aim ? high : drawn;
            double next = nextDraw(aim);
            boolean slow = count > 3 && count % 2 == 0;
            drawn = Double.isInfinite(high) || (next > low && next < high && !slow) ? next : (low + high) / 2;
        }
        return Outcome.LOST;
    }

    /**
     * The penalty's pull equals the profile's slope, so the signed root r rises by s = pull / r for each unit. The
     * draw leads the quantity by SLACK^2 pull, and so must grow by about 1 / s + SLACK^2 s for each unit of r.
     */
    private double nextDraw(double aim) {
        double slope = pull() / root();
        double next = drawn + (aim - root()) * (1 / slope + ProfileSide.SLACK * ProfileSide.SLACK * slope);
        return slope > 0 && next < 3 * drawn ? Math.max(next, drawn / 3) : root() < aim ? 3 * drawn : drawn / 3;
    }

    private double pull() {
        return (drawn - path.distance(latest.at().point())) / (ProfileSide.SLACK * ProfileSide.SLACK);
    }

    /** Whether the draw is past the end of the range, and next to no likelihood is left to lose on the way there. */
    private boolean isAtEnd() {
        return drawn > path.room()
                && pull() * (path.room() - path.distance(latest.at().point())) < 2e-3;
    }

    private double root() {
        return Math.sqrt(Math.max(0, -2 * latest.at().value()));
    }

    private boolean moveRoughly() {
        double[] point = latest.at().point();
        SimulatedClimbs.End end = latest.equals(peak) ? climbRoughly(climbs.predicted(point, path, drawn)) : null;
        end = end == null ? climbRoughly(point) : end;
        if (end == null) {
            return false;
        }
        latest = end;
        if (end.at().value() > HIGHER + 2 * Math.min(1, end.patch().error())) {
            requireLower(climbs.accurately(
                    end.at().point(),
                    HIGHER,
                    end.patch().error(),
                    climbs.surface().effort().few()));
        }
        return true;
    }

    private SimulatedClimbs.@Nullable End climbRoughly(double[] start) {
        return climbs.roughly(start, (patch, from) -> {
            Optimum<Constrained.State<Evaluation>> best =
                    path.drawn(patch, drawn).climb(from, SimulatedClimbs.ROUGH, climbs.mayBeSaddle(from));
            return best == null ? null : best.at().inner();
        });
    }

    /** The gain that a climb leaves is of the order of the square of the error that it leaves in the signed root. */
    private boolean moveOn(Patch patch, double precision) {
        boolean observe = latest.at().equals(patch.anchor()) && climbs.mayBeSaddle(latest.at());
        Optimum<Constrained.State<Evaluation>> best =
                path.drawn(patch, drawn).climb(latest.at(), Math.min(FINE, precision * precision), observe);
        if (best == null) {
            return false;
        }
        latest = new SimulatedClimbs.End(patch, best.at().inner());
        return best.failure().isEmpty();
    }

    private boolean takesRival() {
        SimulatedClimbs.End before = latest;
        for (double[] rival : climbs.surface().rivals(latest.at().point())) {
            SimulatedClimbs.End end = climbRoughly(rival);
            if (end != null && penalised(end) > penalised(latest) + 5 * SimulatedClimbs.ROUGH) {
                latest = end;
            }
        }
        return !latest.equals(before);
    }

    private double penalised(SimulatedClimbs.End end) {
        return end.at().value() - Math.pow((drawn - path.distance(end.at().point())) / ProfileSide.SLACK, 2) / 2;
    }

    /** Whether the solution is near the anchor or, along a flat ridge, no different from it in likelihood. */
    private boolean isSettled(Patch patch, double allowed) {
        return SimulatedClimbs.isNear(patch, latest.at(), REACH)
                || (Math.abs(latest.at().value() - patch.anchor().value()) < allowed
                        && Math.abs(path.distance(latest.at().point())
                                                - path.distance(patch.anchor().point()))
                                        * Math.abs(pull())
                                < allowed);
    }

    private void requireLower(@Nullable Patch patch) {
        if (patch != null && patch.anchor().value() > HIGHER + 4 * patch.error() + patch.bias()) {
            throw ProfileSide.higher(
                    path.target(),
                    patch.anchor().value(),
                    reported.applyAsDouble(patch.anchor().point()));
        }
    }

    private double accept(Outcome outcome, double error) {
        if (outcome != Outcome.FOUND) {
            return outcome == Outcome.AT_END ? path.end() : path.unbounded();
        }
        double limit = reported.applyAsDouble(latest.at().point());
        if (error > climbs.surface().effort().tolerance()) {
            LoggerFactory.getLogger(Profiles.class)
                    .warn(String.format(
                            Locale.ROOT,
                            "The profile limit %.4g of '%s' has a Monte Carlo error of %.2g standard errors.",
                            limit,
                            path.target().name(),
                            error));
        }
        return limit;
    }

    private String tooRough(double error) {
        return "with " + climbs.surface().effort().most() + " points "
                + (Double.isFinite(error)
                        ? String.format(Locale.ROOT, "its Monte Carlo error is %.2g standard errors", error)
                        : "a few of them carry nearly all the weight there")
                + "; allow more points, or use Wald or bootstrap intervals";
    }

    private double missing(String reason) {
        LoggerFactory.getLogger(Profiles.class)
                .warn("A profile limit of '{}' is missing: {}.", path.target().name(), reason);
        return Double.NaN;
    }
}
