package dev.dusky.numerics.propagation;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.MarginalLikelihood;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.laplace.WorkingInformation;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.ModeFinder;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.spi.Density;
import dev.dusky.spi.IndependentLikelihood;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The log-likelihood by expectation propagation (Minka 2001; Hall, Johnstone, Ormerod, Wand and Yu 2020). At the fixed
 * point it is flat in the sites, so its gradient is that of the normal model that they make. An instance starts each
 * point from the sites of the last, and belongs to one thread.
 */
public final class PropagatedLikelihood implements MarginalLikelihood {
    private static final Logger LOG = LoggerFactory.getLogger(PropagatedLikelihood.class);

    private static final int MOST_SWEEPS = 200;

    /**
     * In standard errors. The sites are only iterated to a tolerance, so a difference needs a longer step than usual.
     */
    private static final double DIFFERENCE = 0.01;

    /** The change in the sites at which they are settled: a small part of what such a step makes. */
    private static final double SETTLED = 1e-4;

    /** Far from the maximum they need settle only to this share of the last step, and of the way that is left. */
    private static final double ROUGHLY = 0.02;

    private final Workspace workspace;
    private final ParameterLayout layout;
    private final double[] offset;
    private final byte[] halvings;
    private final boolean isClimbing;
    private @Nullable Sites anchor;
    private @Nullable Sweep latest;

    /** While climbing, the sites settle fully only near a maximum. */
    public PropagatedLikelihood(Workspace workspace, boolean isClimbing) {
        this.workspace = workspace;
        this.isClimbing = isClimbing;
        layout = new ParameterLayout(workspace);
        offset = workspace.design.offset();
        halvings = new byte[offset.length];
    }

    @Override
    public ParameterLayout layout() {
        return layout;
    }

    /** Each row's integral is good to about 1e-6. */
    @Override
    public double noise() {
        return workspace.system.noise() + 1e-6 * Math.sqrt(offset.length);
    }

    @Override
    public double differenceStep() {
        return DIFFERENCE;
    }

    @Override
    public boolean isAtLimit(LaplaceLikelihood.State at, int parameter) {
        return layout.isIdle(at, parameter);
    }

    /** The sites start as Laplace's. */
    @Override
    public LaplaceLikelihood.@Nullable State evaluate(Effects start, double[] theta) {
        if (ModeFinder.conditional(workspace, layout.covariances.factors(theta), start) == null) {
            return null;
        }
        anchor = Sites.at(workspace);
        return evaluate(layout.pack(start, theta), gradient -> SETTLED, true);
    }

    @Override
    public LaplaceLikelihood.@Nullable State evaluate(
            double[] point, LaplaceLikelihood.State near, boolean withInformation) {
        if (anchor == null) {
            workspace.expand(near.effects(), layout.covariances.factors(layout.theta(near.point())));
            anchor = Sites.at(workspace);
        }
        DenseCholesky information = isClimbing && withInformation ? DenseCholesky.of(near.information()) : null;
        if (information == null) {
            return evaluate(point, gradient -> SETTLED, withInformation);
        }
        double[] step = Vectors.sum(point, -1, near.point());
        double length = Math.sqrt(Vectors.dot(step, Matrices.multiply(near.information(), step)));
        return evaluate(
                point,
                gradient -> {
                    double[] way = information.standardise(gradient.get());
                    return Math.max(
                            SETTLED, ROUGHLY * Math.min(Math.sqrt(Vectors.dot(way, way)), length > 0 ? length : 10));
                },
                true);
    }

    /** See {@link PairCorrection}; at the point that was last evaluated. */
    public double correction() {
        return PairCorrection.of(workspace, Objects.requireNonNull(latest));
    }

    private LaplaceLikelihood.@Nullable State evaluate(
            double[] point, ToDoubleFunction<Supplier<double[]>> tolerance, boolean withInformation) {
        Effects fixed = layout.effects(point, new double[0]);
        double[] theta = layout.theta(point);
        Sweep sweep = settle(fixed, theta, tolerance);
        if (sweep == null) {
            return null;
        }
        latest = sweep;
        int own = layout.ownIndices.length;
        double[] family = sweep.familyScore(own);
        double[] gradient = gradient(sweep, fixed, theta, Arrays.copyOf(family, own));
        double value = sweep.value - workspace.penalty.value(fixed.coefficients());
        Effects effects = fixed.withSpherical(sweep.spherical);
        if (!Double.isFinite(Vectors.dot(gradient, gradient))) {
            return null;
        }
        if (!withInformation) {
            return new LaplaceLikelihood.State(
                    point,
                    value,
                    gradient,
                    new double[0][],
                    effects,
                    sweep.spherical,
                    sweep.inverse.covariance(),
                    null,
                    -1,
                    1);
        }
        // With the sites in the place of its own expansion, the surface gives the working model that they make.
        if (!Double.isFinite(workspace.expand(effects, layout.covariances.factors(theta)))) {
            return null;
        }
        System.arraycopy(
                sweep.sites.precisions(), 0, workspace.independentRows().weights(), 0, offset.length);
        System.arraycopy(sweep.slopes, 0, workspace.surface.score(), 0, offset.length);
        WorkingInformation information = WorkingInformation.of(
                workspace, layout, effects, theta, sweep.matrix, Arrays.copyOfRange(family, own, 2 * own));
        if (information == null) {
            return null;
        }
        anchor = sweep.updated;
        return new LaplaceLikelihood.State(
                point,
                value,
                gradient,
                information.matrix(),
                effects,
                sweep.spherical,
                sweep.inverse.covariance(),
                information.expansion(),
                -1,
                1);
    }

    /**
     * Sweeps to the fixed point; null if none is reached. A step that leaves no distribution, or overshoots, is
     * shortened.
     */
    private @Nullable Sweep settle(Effects fixed, double[] theta, ToDoubleFunction<Supplier<double[]>> tolerance) {
        TermMatrices factors = layout.covariances.factors(theta);
        Density density = ((IndependentLikelihood) workspace.design.likelihood())
                .given(fixed.parameters().clone());
        double[] fixedPart = offset.clone();
        for (int j = 0; j < fixed.coefficients().length; j++) {
            Vectors.add(fixedPart, fixed.coefficients()[j], workspace.fixed.columns()[j]);
        }
        Function<Sites, @Nullable Sweep> from =
                sites -> Sweep.of(workspace, density, fixedPart, factors, sites, halvings);
        Sweep sweep = from.apply(Objects.requireNonNull(anchor));
        if (sweep == null
                && Double.isFinite(
                        workspace.expand(fixed.withSpherical(new double[workspace.random.columnCount()]), factors))) {
            sweep = from.apply(Sites.at(workspace));
        }
        double share = 1;
        for (int count = 1; sweep != null && count <= MOST_SWEEPS && share > 1e-3; count++) {
            Sweep current = sweep;
            if (sweep.change
                    <= tolerance.applyAsDouble(
                            () -> gradient(current, fixed, theta, new double[layout.ownIndices.length]))) {
                LOG.debug("The sites settled in {} sweeps, to {}", count, sweep.change);
                return sweep;
            }
            Sweep next = from.apply(sweep.sites.towards(sweep.updated, share));
            share = next == null
                    ? share / 2
                    : next.change > sweep.change ? Math.max(0.1, share / 2) : Math.min(1, share * 1.1);
            sweep = next == null ? sweep : next;
        }
        return null;
    }

    private double[] gradient(Sweep sweep, Effects fixed, double[] theta, double[] inFamily) {
        double[] inCoefficients = workspace.fixedProducts(sweep.slopes);
        workspace.penalty.adjust(inCoefficients, fixed.coefficients());
        TermMatrices inFactors = workspace.random.zeros();
        workspace.random.addOuter(inFactors, 1, workspace.random.transposeTimes(sweep.slopes), sweep.spherical);
        return layout.packGradient(
                inCoefficients,
                inFamily,
                Vectors.sum(
                        layout.covariances.chain(theta, inFactors),
                        -0.5,
                        layout.covariances.chain(theta, sweep.inverse.logDeterminantGradient())));
    }
}
