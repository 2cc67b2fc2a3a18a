package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.internal.arrays.Quantiles;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.internal.text.Names;
import dev.dusky.numerics.linear.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.util.FastMath;

/** Confidence intervals for a fit's fixed effects and then its variance components. */
public final class Intervals {
    private Intervals() {}

    /**
     * From the standard errors: with a t for a Gaussian model's fixed effects, on the log scale for a
     * standard deviation and on Fisher's for a correlation. A standard deviation or dispersion of zero has no limits.
     */
    public static List<Interval> wald(Fit fit, double level) {
        return waldOfWhole(WholeFit.of(fit), level);
    }

    private static List<Interval> waldOfWhole(Fit fit, double level) {
        double normal = quantile(level, Double.POSITIVE_INFINITY);
        ParameterValues values = ParameterValues.of(fit);
        double[][] contrasts = Matrices.identity(fit.fixedEffects().size());
        List<Interval> intervals = new ArrayList<>();
        for (Targets.Target target : Targets.of(fit)) {
            double estimate = target.of(values);
            double error =
                    fit.estimate(target.key()).orElseThrow().standardError().orElse(Double.NaN);
            DoubleUnaryOperator limit = switch (target.kind()) {
                case FIXED -> {
                    double reach = error * quantile(level, Tests.freedom(fit, contrasts[intervals.size()]));
                    yield side -> estimate + side * reach;
                }
                case DEVIATION -> onLogScale(estimate, normal * error / (2 * estimate * estimate));
                case CORRELATION ->
                    side -> Math.tanh(Math.log((1 + estimate) / (1 - estimate)) / 2
                            + side
                                    * normal
                                    * (Double.isNaN(error) || target.key().kind() == ParameterKey.Kind.STRUCTURE
                                            ? error
                                            : correlationError(fit, values, target))
                                    / (1 - estimate * estimate));
                case OWN_CORRELATION ->
                    side -> Math.tanh(FastMath.atanh(estimate) + side * normal * error / (1 - estimate * estimate));
                case REAL -> side -> estimate + side * normal * error;
                case POSITIVE -> onLogScale(estimate, normal * error / estimate);
            };
            intervals.add(new Interval(target.name(), estimate, limit.applyAsDouble(-1), limit.applyAsDouble(1)));
        }
        intervals.addAll(EffectsIntervals.wald(fit, normal));
        return intervals;
    }

    /**
     * From the profile likelihood. As in lme4, a restricted Gaussian fit is profiled by maximum likelihood; see {@link
     * Profiles#of}.
     */
    public static List<Interval> profile(Fit fit, double level) {
        return Profiles.of(fit).intervals(level);
    }

    /** The percentiles of refits to responses that a {@link Simulator} draws from the fit. */
    public static Bootstrap bootstrap(Fit fit, double level, int replicates, long seed, ReplicateRunner runner) {
        quantile(level, Double.POSITIVE_INFINITY);
        List<Targets.Target> targets = Stream.concat(Targets.of(fit).stream(), EffectsIntervals.targets(fit).stream())
                .toList();
        List<Refits.Outcome> outcomes = new Refits(
                        Simulator.from(fit),
                        List.of(fit.method()),
                        fit.settings().options(),
                        seed)
                .run(replicates, runner)
                .get(0);
        List<ParameterValues> refitted = outcomes.stream()
                .filter(outcome -> outcome.failure().isEmpty())
                .map(Refits.Outcome::values)
                .toList();
        Table failures = Refits.failures(Map.of(fit.method(), outcomes));
        if (refitted.size() < 2) {
            throw new InputException(
                    Code.NOT_ESTIMABLE,
                    "The bootstrap's refits failed"
                            + (failures.rowCount() == 0
                                    ? " to number two."
                                    : ": " + failures.column("reason").cell(0)));
        }
        ParameterValues values = ParameterValues.of(fit);
        return new Bootstrap(
                targets.stream()
                        .map(target -> {
                            double[] draws = refitted.stream()
                                    .mapToDouble(target::of)
                                    .filter(value -> !Double.isNaN(value))
                                    .map(value -> Math.min(value, 1e300))
                                    .toArray();
                            double[] limits = Arrays.stream(Quantiles.of(draws, (1 - level) / 2, (1 + level) / 2))
                                    .map(limit -> limit > 1e290 ? Double.POSITIVE_INFINITY : limit)
                                    .toArray();
                            return new Interval(target.name(), target.of(values), limits[0], limits[1]);
                        })
                        .toList(),
                failures);
    }

    /**
     * What each interval of a fit is of, in their order: a standard deviation has its variance's key, and a correlation
     * its covariance's. Profile intervals lack the last, those of the effects' distribution.
     */
    public static List<ParameterKey> keys(Fit fit) {
        return Stream.concat(Targets.of(fit).stream(), EffectsIntervals.targets(fit).stream())
                .map(Targets.Target::key)
                .toList();
    }

    /** The half-width of an interval in standard errors. */
    static double quantile(double level, double freedom) {
        if (!(level > 0 && level < 1)) {
            throw new InputException(
                    Code.SETTING, "The level must lie between 0 and 1, such as 0.95, not " + Names.number(level) + ".");
        }
        if (!(freedom > 0)) {
            // On a boundary there may be no degrees of freedom, and so no interval.
            return Double.NaN;
        }
        return freedom > 1e7
                ? Math.sqrt(2) * Erf.erfInv(level)
                : new TDistribution(null, freedom, 1e-12).inverseCumulativeProbability((1 + level) / 2);
    }

    private static DoubleUnaryOperator onLogScale(double estimate, double reach) {
        return side -> estimate > 0 ? estimate * Math.exp(side * reach) : Double.NaN;
    }

    private static double correlationError(Fit fit, ParameterValues values, Targets.Target target) {
        List<ParameterKey> keys = List.of(
                target.key(), target.variances().get(0), target.variances().get(1));
        int[] indices =
                keys.stream().mapToInt(List.copyOf(values.keys())::indexOf).toArray();
        double[] value = keys.stream().mapToDouble(values::get).toArray();
        double root = Math.sqrt(value[1] * value[2]);
        double[] gradient = {1 / root, -value[0] / (2 * root * value[1]), -value[0] / (2 * root * value[2])};
        return fit.jointCovariance()
                .map(joint ->
                        Math.sqrt(Vectors.dot(gradient, Matrices.multiply(Matrices.select(joint, indices), gradient))))
                .orElse(Double.NaN);
    }
}
