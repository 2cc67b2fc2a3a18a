package dev.dusky.numerics.laplace;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.EffectsSystem;
import dev.dusky.numerics.effects.RandomDesign;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.ModeFinder;
import dev.dusky.numerics.mode.Surface;
import dev.dusky.numerics.mode.WorkingModel;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Evaluation;
import dev.dusky.numerics.results.ResidualBoundary;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Laplace approximation l(u) - u'Qu/2 - log det H / 2 + log det Q / 2 at the mode of u, with the observed curvature
 * in H. The gradient is exact: one adjoint solve carries the log-determinant's dependence on the mode to every
 * parameter.
 */
public final class LaplaceLikelihood implements MarginalLikelihood {

    public final ParameterLayout layout;
    private final Workspace workspace;
    private final @Nullable Refinement refinement;
    private final double[] slopes;
    private final double[] shifts;
    private final double[] weightedShifts;

    /**
     * The approximation at one point.
     *
     * @param predicted the mode of u or, under a refinement, its posterior mean
     * @param covariance of the random effects given the data
     * @param expansion the working model at the mode and its solution; null without information
     * @param vanishing the place of the family's parameter that takes the residual variance to zero, if it is as good
     *     as there; otherwise -1
     * @param residualShare see {@link #residualShare}
     */
    public record State(
            double[] point,
            double value,
            double[] gradient,
            double[][] information,
            Effects effects,
            double[] predicted,
            double[] covariance,
            @Nullable Expansion expansion,
            int vanishing,
            double residualShare)
            implements Evaluation {
        /** The value or, with no residual, its limit: what is left to gain is proportional to the residual variance. */
        public double limitingValue() {
            return value + (vanishing < 0 ? 0 : Math.abs(gradient[vanishing]));
        }
    }

    /** The working model at a mode, and its solution. */
    public record Expansion(WorkingModel model, WorkingModel.Solution solution) {}

    /** Without a refinement it is the plain approximation. */
    public LaplaceLikelihood(Workspace workspace, @Nullable Refinement refinement) {
        this.refinement = refinement;
        this.workspace = workspace;
        layout = new ParameterLayout(workspace);
        slopes = workspace.rowVector();
        shifts = new double[slopes.length];
        weightedShifts = new double[slopes.length];
    }

    @Override
    public double noise() {
        return workspace.system.noise();
    }

    @Override
    public ParameterLayout layout() {
        return layout;
    }

    @Override
    public @Nullable State evaluate(double[] point, State near, boolean withInformation) {
        TermMatrices factors = layout.covariances.factors(layout.theta(point));
        Effects start = Objects.requireNonNull(near.expansion())
                .model()
                .predictMode(layout.effects(point, near.effects().spherical()), factors);
        State state = evaluate(point, factors, start, withInformation);
        // A step far past the boundary would land in rounding error, so it is refused, and then shortened.
        return state != null && state.residualShare < Math.min(ResidualBoundary.SHARE, near.residualShare) / 20
                ? null
                : state;
    }

    @Override
    public double[][] leadingCurvature(State at) {
        double[][] curvature = refinement == null
                ? CoefficientCurvature.of(workspace, at, layout.covariances.factors(layout.theta(at.point)))
                : new double[0][];
        return layout.timesUnit(curvature);
    }

    @Override
    public boolean isAtLimit(State at, int parameter) {
        return parameter == at.vanishing || layout.isIdle(at, parameter);
    }

    /**
     * A state's point or, if it has no residual, one with about a hundredth. On the log scale the likelihood is flat at
     * the boundary, so no climb leaves it.
     */
    @Override
    public double[] withSomeResidual(State state) {
        double[] point = state.point.clone();
        if (state.vanishing >= 0) {
            point[state.vanishing] +=
                    Math.copySign(Math.log(0.01 / state.residualShare), -state.gradient[state.vanishing]);
        }
        return point;
    }

    @Override
    public @Nullable State evaluate(Effects start, double[] theta) {
        return evaluate(layout.pack(start, theta), layout.covariances.factors(theta), start, true);
    }

    private @Nullable State evaluate(double[] point, TermMatrices factors, Effects start, boolean withInformation) {
        ModeFinder.Mode mode = ModeFinder.conditional(workspace, factors, start);
        Expectations expected = mode == null ? null : expectations(mode, factors);
        if (mode == null || expected == null) {
            return null;
        }
        double[] theta = layout.theta(point);
        EffectsSystem.Inverse inverse = expected.inverse();
        double[] score = workspace.random.transposeTimes(workspace.surface.score());
        TermMatrices factorGradients = differentiate(mode, factors, inverse, score, expected);
        Surface.ParameterScore own = expected.parameterScore(shifts);
        double[] inCoefficients = workspace.fixedProducts(slopes);
        workspace.penalty.adjust(inCoefficients, mode.effects().coefficients());
        double[] gradient =
                layout.packGradient(inCoefficients, own.gradient(), layout.covariances.chain(theta, factorGradients));
        double value = mode.value() - workspace.system.logDeterminant() / 2 + expected.gain();
        if (!Double.isFinite(value + Vectors.dot(gradient, gradient))) {
            return null;
        }
        double[] predicted = expected.spherical();
        double[] covariance = expected.covariance(inverse);
        if (!withInformation) {
            return new State(
                    point, value, gradient, new double[0][], mode.effects(), predicted, covariance, null, -1, 1);
        }

        double residualShare = residualShare();

        int vanishing = residualShare < ResidualBoundary.SHARE ? vanishing(gradient) : -1;
        double[] ofFamily = new double[layout.ownIndices.length];
        Arrays.setAll(ofFamily, j -> own.information()[j][j] * residualShare * residualShare);
        WorkingInformation information =
                WorkingInformation.of(workspace, layout, mode.effects(), theta, mode.matrix(), ofFamily);
        return information == null
                ? null
                : new State(
                        point,
                        value,
                        gradient,
                        information.matrix(),
                        mode.effects(),
                        predicted,
                        covariance,
                        information.expansion(),
                        vanishing,
                        residualShare);
    }

    /** Null if a refined integral is not finite. */
    private @Nullable Expectations expectations(ModeFinder.Mode mode, TermMatrices factors) {
        if (refinement == null) {
            return new Expectations.AtMode(workspace, mode, factors);
        }
        Refinement.Integral integral = refinement.integrate(mode, factors);
        return integral == null ? null : new Expectations.Refined(workspace, integral, factors);
    }

    /**
     * Where there is an effect for every row, the share of the rows' degrees of freedom that the effects leave;
     * otherwise 1. The information on the residual spread falls with its square.
     */
    private double residualShare() {
        return workspace
                .surface
                .rows()
                .filter(rows -> layout.ownIndices.length > 0 && workspace.random.columnCount() >= slopes.length)
                .map(rows -> Math.min(1, Math.abs(1 - Vectors.dot(rows.leverages(), rows.weights()) / slopes.length)))
                .orElse(1.0);
    }

    private boolean isLogSpread(int parameter) {
        return !layout.isFixed(parameter) && parameters().get(parameter).role() != Parameter.Role.SCALE;
    }

    /** The parameter on a log scale whose gradient raises the curvature of rows that the effects already reproduce. */
    private int vanishing(double[] gradient) {
        double[] inDeterminant =
                workspace.surface.parameterScore(new double[slopes.length], 0).gradient();
        return IntStream.range(0, inDeterminant.length)
                .filter(j -> inDeterminant[j] * gradient[layout.ownIndices[j]] < 0)
                .map(j -> layout.ownIndices[j])
                .filter(this::isLogSpread)
                // A gradient that does not fade belongs to a likelihood that has no limit.
                .filter(j -> Math.abs(gradient[j]) < 100 * ResidualBoundary.SHARE * slopes.length)
                .findFirst()
                .orElse(-1);
    }

    /**
     * Sets the slopes to the derivatives in the predictor and the shifts to Z L times the adjoint; returns those in L.
     */
    private TermMatrices differentiate(
            ModeFinder.Mode mode,
            TermMatrices factors,
            EffectsSystem.Inverse inverse,
            double[] score,
            Expectations expected) {
        RandomDesign random = workspace.random;
        workspace.surface.traceGradient(inverse.covariance(), slopes);
        Vectors.scale(slopes, -0.5);
        double[] adjoint = expected.adjoint(slopes);
        Arrays.fill(shifts, 0);
        random.addTimes(random.factorTimes(factors, adjoint), shifts);
        workspace.surface.curvatureTimes(shifts, weightedShifts);
        Vectors.add(slopes, -1, weightedShifts);

        TermMatrices gradients = inverse.logDeterminantGradient().scale(-0.5);
        expected.addFactorGradients(gradients, score);
        random.addOuter(
                gradients, 1, random.transposeTimes(slopes), mode.effects().spherical());
        random.addOuter(gradients, 1, score, adjoint);
        Vectors.add(slopes, 1, expected.rowScore());
        return gradients;
    }
}
