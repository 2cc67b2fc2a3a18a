package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.fit.VarianceSurface;
import dev.dusky.internal.TableBuilder;
import dev.dusky.internal.Vectors;
import dev.dusky.numerics.laplace.LaplaceFit;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.laplace.Refinement;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mixed.LikelihoodSource;
import dev.dusky.numerics.mixed.Reported;
import dev.dusky.numerics.mixed.Summaries;
import dev.dusky.numerics.mixed.Workspace;
import dev.dusky.numerics.optimise.Curvatures;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.numerics.optimise.Roots;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The profile likelihood of a fit. An instance serves one thread. */
public final class Profiles {
    private static final int CURVE_STEPS = 5;

    private final Fit fit;
    private final Workspace workspace;
    private final LaplaceLikelihood likelihood;
    private final LaplaceLikelihood.State top;
    private final double[][] covariance;

    private Profiles(Fit fit, LikelihoodSource source) {
        this.fit = fit;
        workspace = new Workspace(Targets.design(fit, "a profile"), fit.settings());
        Refinement refinement = source.refinement(workspace);
        likelihood = new LaplaceLikelihood(workspace, refinement);
        Optimum<LaplaceLikelihood.State> optimum = new LaplaceFit(workspace, refinement)
                .maximiseFrom(new LaplaceFit(workspace, null).maximise(false).at(), true);
        Curvatures.Covariance inverse =
                Curvatures.invert(optimum.curvature(), likelihood.layout::isFixed, optimum.held());
        if (optimum.failure().isPresent() || inverse == null) {
            throw new InputException("The likelihood has no proper maximum to profile.");
        }
        top = optimum.at();
        covariance = inverse.matrix();
    }

    /** Whether {@link #of} can profile a fit. */
    public static boolean canProfile(Fit fit) {
        return fit.capability(LikelihoodSource.class).isPresent()
                && fit.converged()
                && !fit.parameters().containsKey("penalty");
    }

    /** Prepares a fit's profiles. A restricted fit is profiled by maximum likelihood. */
    public static Profiles of(Fit fit) {
        Targets.design(fit, "a profile");
        if (!canProfile(fit)) {
            throw new InputException("Only a converged, unpenalised fit by a deterministic likelihood method can be "
                    + "profiled, which this fit by " + fit.method() + " is not. Use Wald or bootstrap intervals.");
        }
        return new Profiles(fit, fit.capability(LikelihoodSource.class).orElseThrow());
    }

    /** The intervals, with the fit's own estimates. */
    public List<Interval> intervals(double level) {
        double cutoff = Intervals.quantile(level, Double.POSITIVE_INFINITY);
        List<Targets.Target> targets = Targets.of(fit);
        return IntStream.range(0, targets.size())
                .mapToObj(j -> {
                    fit.settings().progress().report("profiles", (double) j / targets.size());
                    return new Interval(
                            targets.get(j).name(),
                            targets.get(j).of(Reported.values(fit)),
                            new Trace(targets.get(j), -1).limit(cutoff),
                            new Trace(targets.get(j), 1).limit(cutoff));
                })
                .toList();
    }

    /** Points on each profile: its {@code quantity}, a {@code value}, and the {@code deviance} there less the least. */
    public Table curves() {
        TableBuilder table = new TableBuilder(List.of("quantity"), "value", "deviance");
        for (Targets.Target target : Targets.of(fit)) {
            Map<Double, Double> points = new TreeMap<>(Map.of(target.of(values(top.point())), 0.0));
            for (int side = -1; side <= 1; side += 2) {
                Trace trace = new Trace(target, side);
                for (int step = 1; step <= CURVE_STEPS; step++) {
                    double value = trace.limit(2.6 * step / CURVE_STEPS);
                    if (Double.isFinite(value)) {
                        points.putIfAbsent(value, 2 * (top.value() - trace.latest.value()));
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
        ParameterLayout layout = likelihood.layout;
        if (fit.randomEffects().stream().anyMatch(term -> term.terms().size() > 1)) {
            throw new InputException("The random terms must have one coefficient each.");
        }
        double[] units =
                Summaries.at(workspace, layout.covariances, top.effects(), layout.covariances.start()).values().stream()
                        .skip(fit.fixedEffects().size())
                        .limit(layout.thetaIndices.length)
                        .mapToDouble(Math::sqrt)
                        .toArray();
        return variances -> {
            if (variances.length != units.length) {
                throw new InputException("The model has " + units.length + " variances, not " + variances.length + ".");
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

    private Map<String, Double> values(double[] point) {
        return Summaries.at(
                workspace,
                likelihood.layout.covariances,
                likelihood.layout.effects(point, new double[0]),
                likelihood.layout.theta(point));
    }

    /** Follows one side of a profile. Whatever a quadratic pull on the quantity, its maximiser lies on the profile. */
    private final class Trace {
        private final Targets.Target target;
        private final int side;
        private final ToDoubleFunction<double[]> quantity;
        private final double centre;
        private final double unit;
        private LaplaceLikelihood.State latest = top;
        private double reach;

        Trace(Targets.Target target, int side) {
            this.target = target;
            // A positive number that may be infinite is followed by its reciprocal.
            boolean reciprocal = target.kind() == Targets.Kind.POSITIVE;
            this.side = reciprocal ? -side : side;
            quantity = point -> reciprocal ? 1 / target.smooth(values(point)) : target.smooth(values(point));
            centre = quantity.applyAsDouble(top.point());
            double[] gradient = Constrained.gradient(quantity, top.point());
            double error = Math.sqrt(Vectors.dot(gradient, Matrices.multiply(covariance, gradient)));
            // On the boundary there is no standard error, and a small step in every parameter gives the unit.
            double nearby = Math.abs(quantity.applyAsDouble(
                            Arrays.stream(top.point()).map(value -> value + 0.1).toArray())
                    - centre);
            unit = target.kind() == Targets.Kind.CORRELATION
                    ? Math.max(0.02, error)
                    : error > 1e-3 * nearby || target.kind() == Targets.Kind.FIXED ? error : nearby;
        }

        /** The value at which the signed root of the deviance reaches a cutoff, or the end of the quantity's range. */
        double limit(double cutoff) {
            if (!(unit > 0 && Double.isFinite(centre))) {
                return Double.NaN;
            }
            double low = reach;
            reach = Math.max(reach * 1.2, cutoff);
            for (int growth = 0; growth < 30; growth++) {
                double before = quantity.applyAsDouble(latest.point());
                if (root(reach) >= cutoff) {
                    reach = root(low) >= cutoff
                            ? low
                            : Roots.between(distance -> root(distance) - cutoff, low, reach, 1e-4);
                    return Math.abs(root(reach) - cutoff) < 0.02 ? target.of(values(latest.point())) : Double.NaN;
                }
                double reached = quantity.applyAsDouble(latest.point());
                boolean atEnd = target.kind() == Targets.Kind.CORRELATION
                        ? side * reached > 1 - 1e-5
                        : target.kind() != Targets.Kind.FIXED && side < 0 && reached < 1e-7 * unit;
                if (atEnd) {
                    return target.kind() == Targets.Kind.CORRELATION
                            ? side
                            : target.kind() == Targets.Kind.DEVIATION ? 0 : Double.POSITIVE_INFINITY;
                }
                if (growth > 8 && reached == before) {
                    return Double.NaN;
                }
                low = reach;
                reach *= 1.6;
            }
            return target.kind() == Targets.Kind.POSITIVE ? 0 : side * Double.POSITIVE_INFINITY;
        }

        private double root(double distance) {
            if (distance == 0) {
                return 0;
            }
            LaplaceLikelihood.State best = Constrained.pulling(
                            likelihood, quantity, centre + side * distance * unit, 0.3 * unit)
                    .maximise(latest);
            latest = best == null ? latest : best;
            return Math.sqrt(Math.max(0, 2 * (top.value() - latest.value())));
        }
    }
}
