package dev.dusky.inference;

import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterEstimate;
import dev.dusky.fit.VarianceSurface;
import dev.dusky.numerics.optimise.Evaluation;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import dev.dusky.numerics.optimise.Objective;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.numerics.optimise.Roots;
import dev.dusky.numerics.profile.VarianceCriterion;
import dev.dusky.spi.Parameter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Profiles a criterion in the variances alone, such as the residual likelihood of Drum and McCullagh (1993), who hold
 * the means in its covariance at their estimates. Given that covariance the log-likelihood of the fixed effects is
 * quadratic, so their intervals are Wald's.
 */
final class ResidualProfiler implements Profiler {
    /** On the link's scale. With such effects nearly every probability is 0 or 1, and the covariance at its limit. */
    private static final double LARGEST_DEVIATION = 20;

    private static final double TOLERANCE = 1e-9;
    /** A point this far above the maximum is no rounding error. */
    private static final double HIGHER = 1e-3;

    private final Fit fit;
    private final Criterion criterion;
    private final Evaluation top;

    private record Criterion(VarianceCriterion source, List<Parameter> parameters) implements Objective<Evaluation> {
        @Override
        public @Nullable Evaluation evaluate(double[] point, Evaluation near, boolean withInformation) {
            return source.at().apply(point);
        }
    }

    ResidualProfiler(Fit fit, VarianceCriterion source) {
        this.fit = fit;
        source.doubt().get().ifPresent(LoggerFactory.getLogger(Profiles.class)::warn);
        criterion = new Criterion(
                source,
                fit.randomEffects().stream()
                        .map(term -> Parameter.of(term.group(), Parameter.Role.SCALE, 0)
                                .atLeast(0))
                        .toList());
        top = Objects.requireNonNull(source.at()
                .apply(fit.randomEffects().stream()
                        .mapToDouble(term -> term.covariance()[0][0])
                        .toArray()));
    }

    @Override
    public double limit(Targets.Target target, int side, double cutoff) {
        if (target.kind() == Targets.Kind.FIXED) {
            ParameterEstimate estimate = fit.estimate(target.key()).orElseThrow();
            return estimate.estimate()
                    + side * cutoff * estimate.standardError().orElse(Double.NaN);
        }
        return new Trace(target, side).limit(cutoff, 1e-6);
    }

    @Override
    public Map<Double, Double> curve(Targets.Target target) {
        Map<Double, Double> points = new TreeMap<>();
        if (target.kind() == Targets.Kind.FIXED) {
            return points;
        }
        points.put(Math.sqrt(top.point()[target.key().term()]), 0.0);
        for (int side = -1; side <= 1; side += 2) {
            Trace trace = new Trace(target, side);
            for (int step = 1; step <= CURVE_STEPS; step++) {
                double value = trace.limit(CURVE_REACH * step / CURVE_STEPS, 0.01);
                if (!Double.isFinite(value)) {
                    break;
                }
                points.putIfAbsent(value, trace.deviance(value));
            }
        }
        return points;
    }

    @Override
    public VarianceSurface varianceSurface() {
        return fit.capability(VarianceSurface.class).orElseThrow();
    }

    /** One side of the profile of one standard deviation. */
    private final class Trace {
        private final Targets.Target target;
        private final int term;
        private final int side;
        private final double stride;
        private final Map<Double, Double> known = new HashMap<>();
        private Evaluation latest = top;
        /** The farthest standard deviation that is known to lie inside the interval. */
        private double inside;

        private boolean failed;

        Trace(Targets.Target target, int side) {
            this.target = target;
            this.side = side;
            term = target.key().term();
            inside = Math.sqrt(top.point()[term]);
            known.put(inside, 0.0);
            // About a standard error if the other variances were known, but the information may be next to none.
            double error = Math.min(1 + inside * inside, 1 / Math.sqrt(top.information()[term][term]));
            stride = Math.sqrt(inside * inside + error) - inside;
        }

        double limit(double cutoff, double accuracy) {
            double end = side < 0 ? 0 : Math.max(LARGEST_DEVIATION, inside);
            for (double step = stride * cutoff; inside != end && !failed; step *= 1.5) {
                double next = side < 0 ? Math.max(end, inside - step) : Math.min(end, inside + step);
                if (deviance(next) >= cutoff * cutoff && !failed) {
                    double limit = Roots.between(
                            deviation -> Math.sqrt(deviance(deviation)) - cutoff,
                            Math.min(inside, next),
                            Math.max(inside, next),
                            accuracy * stride);
                    return failed ? missing() : limit;
                }
                inside = next;
            }
            return failed ? missing() : side < 0 ? 0 : Double.POSITIVE_INFINITY;
        }

        double deviance(double deviation) {
            return known.computeIfAbsent(deviation, this::climb);
        }

        private double climb(double deviation) {
            double[] point = latest.point().clone();
            point[term] = deviation * deviation;
            Evaluation start = criterion.evaluate(point, latest, true);
            Optimum<Evaluation> best =
                    start == null ? null : NewtonMaximiser.explore(criterion, start, TOLERANCE, j -> j == term);
            if (best == null || best.failure().isPresent()) {
                failed = true;
                return 0;
            }
            latest = best.at();
            double rise = latest.value() - top.value();
            if (rise > HIGHER) {
                throw ProfileSide.higher(target, rise, deviation);
            }
            return Math.max(0, -2 * rise);
        }

        private double missing() {
            LoggerFactory.getLogger(Profiles.class)
                    .warn(
                            "A profile limit of '{}' is missing: on the way to it the residual likelihood has no "
                                    + "maximum in the other variances.",
                            target.name());
            return Double.NaN;
        }
    }
}
