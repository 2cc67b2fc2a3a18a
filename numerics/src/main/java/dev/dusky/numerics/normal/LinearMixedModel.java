package dev.dusky.numerics.normal;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.Frequencies;
import dev.dusky.numerics.effects.CovarianceParameters;
import dev.dusky.numerics.effects.EffectsSystem;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.WorkingModel;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Evaluation;
import dev.dusky.numerics.optimise.Objective;
import dev.dusky.numerics.results.ResidualBoundary;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The log-likelihood of a working model as a function of theta, with the fixed effects profiled out or, if it is
 * restricted, integrated out. With a free scale, that is profiled out too and the factors are relative to its root.
 */
public final class LinearMixedModel implements Objective<LinearMixedModel.State> {
    private final WorkingModel model;
    private final Workspace workspace;
    private final CovarianceParameters covariances;
    private final boolean restricted;
    private final boolean freeScale;
    private final double totalSquares;
    private final double degreesOfFreedom;

    /**
     * The model at one theta. Its value lacks the half sum of the logarithms of the weights.
     *
     * @param scale the estimated multiplier of all variances; 1 if it is not free
     * @param covariance of the random effects given the data and the fixed effects, before scaling
     * @param responseGradient the derivative in each term's factor of the part of the log-likelihood that depends on
     * the response
     * @param determinantGradient minus the derivative of the rest, the log-determinants
     * @param scaleInformation the average information between theta and the logarithm of the scale
     * @param noResidual whether the scale is on its way to zero, and as good as there
     */
    public record State(
            double[] point,
            double value,
            double[] gradient,
            double[][] information,
            WorkingModel.Solution solution,
            double scale,
            double[] covariance,
            TermMatrices responseGradient,
            TermMatrices determinantGradient,
            double[] scaleInformation,
            boolean noResidual,
            double rounding)
            implements Evaluation {
        /** This state with the scale estimated in another way. */
        public State withScale(double other) {
            return new State(
                    point,
                    value,
                    gradient,
                    information,
                    solution,
                    other,
                    covariance,
                    responseGradient,
                    determinantGradient,
                    scaleInformation,
                    noResidual,
                    rounding);
        }
    }

    /** A free scale needs the workspace's surface to be still expanded at the working model's centre. */
    public LinearMixedModel(
            WorkingModel model, CovarianceParameters covariances, boolean restricted, boolean freeScale) {
        this.model = model;
        this.workspace = model.workspace;
        this.covariances = covariances;
        this.restricted = restricted;
        this.freeScale = freeScale;
        totalSquares = freeScale ? workspace.surface.pearson() + model.centreSquares : 0;
        degreesOfFreedom = Frequencies.total(workspace.design) - (restricted ? workspace.fixed.size() : 0);
    }

    public WorkingModel model() {
        return model;
    }

    public CovarianceParameters covariances() {
        return covariances;
    }

    public boolean isRestricted() {
        return restricted;
    }

    public boolean hasFreeScale() {
        return freeScale;
    }

    /** The number of observations, less the number of fixed effects if the likelihood is restricted. */
    public double degreesOfFreedom() {
        return degreesOfFreedom;
    }

    @Override
    public double noise() {
        return workspace.system.noise();
    }

    @Override
    public List<Parameter> parameters() {
        return covariances.parameters();
    }

    @Override
    public @Nullable State evaluate(double[] theta, State near, boolean withInformation) {
        return evaluate(theta, withInformation);
    }

    @Override
    public double[][] leadingCurvature(State at) {
        return ThetaCurvature.of(this, at);
    }

    /** Holding the largest factor's ratio to the scale leaves the scale and all other parameters free. */
    @Override
    public boolean isAtLimit(State at, int parameter) {
        if (covariances.isOfKernel(parameter)) {
            return covariances.isIdle(
                    at.point, parameter, at.gradient[parameter], at.information[parameter][parameter]);
        }
        return at.noResidual
                && parameter
                        == IntStream.range(0, at.point.length)
                                .filter(covariances::isScale)
                                .boxed()
                                .max(Comparator.comparingDouble(j -> Math.abs(at.point[j])))
                                .orElseThrow();
    }

    /** A series or a field often has no residual, and each step gains only a third of what is left on the way there. */
    @Override
    public @Nullable State leap(State from) {
        if (!freeScale || workspace.random.kernels.isEmpty() || from.noResidual) {
            return null;
        }
        double share = residualShare(from.determinantGradient, covariances.factors(from.point));
        if (!(share > leastShare() && share < 0.1 && growth(from.point, from.gradient) > 0)) {
            return null;
        }
        State far = evaluate(covariances.scaled(from.point, t -> Math.sqrt(3 * share / leastShare())), true);
        return far != null && far.noResidual && far.value > from.value ? far : null;
    }

    /** The share of the degrees of freedom that the effects leave. */
    private double residualShare(TermMatrices determinantGradient, TermMatrices factors) {
        double residualFreedom = degreesOfFreedom;
        for (int t = 0; t < factors.termCount(); t++) {
            residualFreedom -= Matrices.dot(determinantGradient.get(t), factors.get(t));
        }
        return residualFreedom / degreesOfFreedom;
    }

    /** Close neighbours under a kernel use up some of the digits. */
    private double leastShare() {
        return workspace.random.kernels.isEmpty() ? ResidualBoundary.LINEAR_SHARE : ResidualBoundary.SHARE;
    }

    /** The value or, with no residual, its limit: what is left to gain is proportional to the scale. */
    public double limitingValue(State state) {
        return state.value + (state.noResidual ? growth(state.point, state.gradient) / 2 : 0);
    }

    /**
     * Whether the scale has sunk towards rounding error with the likelihood still rising. Its slope in the logarithm of
     * the factors is then the number of rows that the effects leave over, which is at least 1.
     */
    public boolean isUnbounded(State state) {
        return freeScale
                && state.scale * degreesOfFreedom < 1e3 * ResidualBoundary.EXACT_FIT * totalSquares
                && growth(state.point, state.gradient) > 0.5;
    }

    /** The part of a state's value that is log-determinants, at a scale of 1. */
    public double determinantPart(State state) {
        return state.value - responsePart(state.solution, state.scale);
    }

    public @Nullable State evaluate(double[] theta, boolean withInformation) {
        TermMatrices factors = covariances.factors(theta);
        WorkingModel.Solution solution = model.solve(factors);
        if (solution == null) {
            return null;
        }
        double squares = totalSquares - solution.explained();
        if (freeScale && !(squares > 1e-13 * totalSquares)) {
            return null;
        }
        double scale = freeScale ? squares / degreesOfFreedom : 1;
        double value = -workspace.system.logDeterminant() / 2 + responsePart(solution, scale);
        if (restricted) {
            value -= (solution.fixedCholesky().logDeterminant() + workspace.fixed.logDeterminant()) / 2;
        }
        EffectsSystem.Inverse inverse = workspace.system.inverse();
        TermMatrices determinantGradient = determinantGradient(inverse, solution, factors);
        double[] score = model.residualScore(solution, factors);
        TermMatrices responseGradient = workspace.random.zeros();
        workspace.random.addOuter(responseGradient, 1 / scale, score, solution.spherical());
        double[] scaleInformation = covariances.chain(theta, responseGradient);
        double[] gradient = Vectors.sum(scaleInformation, -1, covariances.chain(theta, determinantGradient));
        double[][] information = {};
        if (withInformation) {
            information = Matrices.scale(
                    model.averageInformation(covariances, theta, solution.spherical(), score, solution), 1 / scale);
            for (int a = 0; freeScale && a < theta.length; a++) {
                Vectors.add(information[a], -2 * scaleInformation[a] / degreesOfFreedom, scaleInformation);
            }
        }
        boolean noResidual =
                freeScale && residualShare(determinantGradient, factors) < leastShare() && growth(theta, gradient) > 0;
        // The sum of squares is a difference, so it keeps the rounding error of the total.
        double rounding = freeScale ? degreesOfFreedom * Math.ulp(totalSquares) / squares : 0;
        return new State(
                theta,
                value,
                gradient,
                information,
                solution,
                scale,
                inverse.covariance(),
                responseGradient,
                determinantGradient,
                scaleInformation,
                noResidual,
                rounding);
    }

    /** {@link State#determinantGradient} at any factors; null where the equations cannot be solved. */
    public @Nullable TermMatrices determinantGradient(TermMatrices factors) {
        WorkingModel.Solution solution = model.solve(factors);
        return solution == null ? null : determinantGradient(workspace.system.inverse(), solution, factors);
    }

    /** How many degrees of freedom a term's predicted effects use: Schall's q - v. */
    public double effectiveCount(State state, int term) {
        return Matrices.dot(
                state.determinantGradient().get(term),
                covariances.factors(state.point()).get(term));
    }

    public int levelCount(int term) {
        return workspace.random.terms().get(term).levelCount;
    }

    /** For each term, the matrix u'Qu among its coefficients. */
    public TermMatrices sphericalSquares(State state) {
        TermMatrices squares = workspace.random.zeros();
        workspace.random.addOuter(
                squares,
                1,
                state.solution().spherical(),
                workspace.random.precisionTimes(state.solution().spherical()));
        return squares;
    }

    /** The variance of each row's fitted predictor, before scaling; it includes the fixed effects' if restricted. */
    public double[] predictorVariances(State state) {
        double[] variances = new double[workspace.design.rowCount()];
        workspace.pattern.quadraticForms(state.covariance(), variances);
        if (restricted) {
            TermMatrices factors = covariances.factors(state.point());
            double[][] columns = Arrays.copyOf(Vectors.copy(workspace.fixed.columns()), workspace.fixed.size());
            for (int j = 0; j < columns.length; j++) {
                // A location's column is taken as zero: its own part in the predictor is not a shift.
                columns[j] = j < workspace.fixed.columnCount() ? columns[j] : new double[variances.length];
                double[] fitted = workspace.random.factorTimes(
                        factors, state.solution().slopes().of(j));
                Vectors.scale(fitted, -1);
                workspace.random.addTimes(fitted, columns[j]);
            }
            double[][] weighted =
                    Matrices.multiply(state.solution().fixedCholesky().inverse(), columns);
            for (int j = 0; j < columns.length; j++) {
                for (int row = 0; row < variances.length; row++) {
                    variances[row] += weighted[j][row] * columns[j][row];
                }
            }
        }
        return variances;
    }

    /** The average information on theta and then, if it is free, the logarithm of the scale. */
    public double[][] averageInformation(State state) {
        double[][] information = Vectors.copy(state.information());
        for (int a = 0; freeScale && a < information.length; a++) {
            Vectors.add(information[a], 2 * state.scaleInformation()[a] / degreesOfFreedom, state.scaleInformation());
        }
        return withScale(information, state.scaleInformation());
    }

    /** Borders an information matrix on theta with the row of the logarithm of the scale, if that is free. */
    public double[][] withScale(double[][] information, double[] border) {
        if (!freeScale) {
            return information;
        }
        int size = border.length;
        double[][] bordered = new double[size + 1][];
        for (int a = 0; a <= size; a++) {
            bordered[a] = Arrays.copyOf(a < size ? information[a] : border, size + 1);
            bordered[a][size] = a < size ? border[a] : degreesOfFreedom / 2;
        }
        return bordered;
    }

    private double responsePart(WorkingModel.Solution solution, double scale) {
        return freeScale ? -degreesOfFreedom / 2 * (1 + Math.log(2 * Math.PI * scale)) : solution.explained() / 2;
    }

    /** The derivative in the logarithm of a multiple of all factors. */
    private double growth(double[] theta, double[] gradient) {
        return IntStream.range(0, theta.length)
                .filter(covariances::isScale)
                .mapToDouble(j -> theta[j] * gradient[j])
                .sum();
    }

    private TermMatrices determinantGradient(
            EffectsSystem.Inverse inverse, WorkingModel.Solution solution, TermMatrices factors) {
        TermMatrices determinantGradient = inverse.logDeterminantGradient();
        determinantGradient.scale(0.5);
        if (restricted) {
            double[][] covariance = solution.fixedCholesky().inverse();
            for (int j = 0; j < covariance.length; j++) {
                double[] change = new double[workspace.random.columnCount()];
                solution.slopes().subtractFrom(change, covariance[j]);
                workspace.random.addOuter(determinantGradient, 1, model.columnScore(solution, j, factors), change);
            }
        }
        return determinantGradient;
    }
}
