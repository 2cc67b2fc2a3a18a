package dev.dusky.numerics.structured;

import dev.dusky.formula.ResidualDesign;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.CovarianceParameters;
import dev.dusky.numerics.effects.EffectsSystem;
import dev.dusky.numerics.effects.GroupLayout;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Evaluation;
import dev.dusky.numerics.optimise.Objective;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.numerics.residual.LinkedEffects;
import dev.dusky.numerics.residual.ResidualMatrix;
import dev.dusky.numerics.residual.ResidualModel;
import dev.dusky.spi.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * The log-likelihood of a linear normal model with any residual covariance, with the fixed effects profiled out or, if
 * it is restricted, integrated out. A point holds the random terms' theta and then the {@link ResidualModel}'s
 * parameters.
 */
final class StructuredModel implements Objective<StructuredModel.State> {
    final Workspace workspace;
    final CovarianceParameters covariances;
    final Sample sample;

    /** That of the design's own rows. */
    final ResidualModel uncondensed;

    final boolean restricted;

    /** Null without random effects. */
    final @Nullable LinkedEffects linked;

    private final List<Parameter> parameters;
    private final double constant;

    /**
     * The model at one point.
     *
     * @param information the average of the observed and the expected (Gilmour, Thompson and Cullis 1995)
     * @param coefficients of the sample's columns
     * @param effectsCovariance given the data and the fixed effects, on the block pattern
     * @param inLogVariance the derivative in the logarithm of a multiple of R
     * @param residualFreedom how many of the rows' degrees of freedom the random effects leave
     */
    record State(
            double[] point,
            double value,
            double[] gradient,
            double[][] information,
            double[] coefficients,
            double[][] fixedCovariance,
            double[] spherical,
            double[] effectsCovariance,
            double inLogVariance,
            double residualFreedom,
            double leastInnovation,
            double rounding)
            implements Evaluation {}

    /**
     * Generalised least squares at one point.
     *
     * @param columns those of X times a root of the coefficients' covariance
     * @param root by column of that root
     */
    record Solution(
            Marginal marginal,
            double[] coefficients,
            Marginal.Split residual,
            List<Marginal.Split> columns,
            double[][] root,
            DenseCholesky cholesky) {
        /** The products v'P w, where P is the inverse of V less its part along X. */
        double[][] projectedProducts(List<double[]> vectors) {
            double[][] along = alongColumns(vectors);
            return Matrices.sum(
                    marginal.products(vectors.stream().map(marginal::split).toList()),
                    -1,
                    Matrices.outer(along, along));
        }

        /** For each vector, its products with the inverse of V times each of the columns. */
        double[][] alongColumns(List<double[]> vectors) {
            return Matrices.outer(
                    vectors.toArray(double[][]::new),
                    columns.stream().map(Marginal.Split::score).toArray(double[][]::new));
        }
    }

    StructuredModel(Workspace workspace, CovarianceParameters covariances, Sample sample, boolean restricted) {
        this.workspace = workspace;
        this.covariances = covariances;
        this.restricted = restricted;
        uncondensed = sample.residual();
        boolean hasEffects = !workspace.random.terms().isEmpty();
        this.sample = hasEffects || sample.residual().structure().isEmpty() ? sample : sample.condensed();
        linked = hasEffects ? new LinkedEffects(workspace, sample.residual().layouts()) : null;
        parameters = Stream.concat(covariances.parameters().stream(), sample.residual().parameters().stream())
                .toList();
        int count = sample.fixed().length;
        int further = workspace.fixed.size() - count;
        double ofBasis = 2
                * IntStream.range(0, count)
                        .mapToDouble(j -> Math.log(workspace.fixed.spread(further + j)))
                        .sum();
        constant = (workspace.design.rowCount() - (restricted ? count : 0)) * Math.log(2 * Math.PI)
                + (restricted ? ofBasis : 0);
    }

    @Override
    public List<Parameter> parameters() {
        return parameters;
    }

    @Override
    public double noise() {
        return workspace.system.noise();
    }

    @Override
    public boolean isAtLimit(State at, int parameter) {
        return parameter < covariances.parameters().size()
                && covariances.isIdle(
                        at.point, parameter, at.gradient[parameter], at.information[parameter][parameter]);
    }

    /** Whether a climb has run towards a singular covariance of the responses, where the likelihood has no bound. */
    boolean isDegenerate(Optimum<State> end) {
        return workspace.design.features().contains(ResidualDesign.NO_RESIDUAL)
                ? end.at().residualFreedom > 0.1
                : end.failure().isPresent()
                        ? end.at().leastInnovation < 1e-8 || end.at().residualFreedom < 1e-4
                        : linked == null && end.at().leastInnovation < 1e-11;
    }

    /** The multiply-adds that take about as long as an evaluation. */
    double work() {
        double vectors = sample.fixed().length + parameters.size() + 2;
        double ofGroups = sample.residual().layouts().stream()
                .mapToDouble(layout -> layout.links() == GroupLayout.Links.ALL
                        ? Math.pow(layout.size(), 2)
                                * (layout.size() / 2.0
                                        + 100
                                        + 10 * vectors * (1 + layout.groups().size()))
                        : 500.0 * layout.size())
                .sum();
        return 1e5
                + ofGroups
                + sample.response().length * vectors * (30 + vectors)
                + (linked == null ? 0 : workspace.system.work((int) vectors));
    }

    /** Null where V is not positive definite. */
    @Nullable
    Solution solve(double[] point) {
        Marginal marginal = Marginal.at(this, point);
        if (marginal == null) {
            return null;
        }
        List<Marginal.Split> columns =
                Arrays.stream(sample.fixed()).map(marginal::split).toList();
        Marginal.Split residual = marginal.split(sample.response().clone());
        double[][] products = marginal.products(
                Stream.concat(columns.stream(), Stream.of(residual)).toList());
        int count = columns.size();
        DenseCholesky cholesky = DenseCholesky.of(Arrays.copyOf(products, count));
        if (cholesky == null) {
            return null;
        }
        double[] coefficients = cholesky.solve(Arrays.copyOf(products[count], count));
        double[][] root = Matrices.identity(count);
        List<Marginal.Split> standardised = new ArrayList<>();
        for (int j = 0; j < count; j++) {
            residual.add(-coefficients[j], columns.get(j));
            cholesky.correlate(root[j]);
            Marginal.Split sum = residual.zeros();
            for (int i = j; i < count; i++) {
                sum.add(root[j][i], columns.get(i));
            }
            standardised.add(sum);
        }
        return new Solution(marginal, coefficients, residual, standardised, root, cholesky);
    }

    @Override
    public @Nullable State evaluate(double[] point, State near, boolean withInformation) {
        return evaluate(point, withInformation);
    }

    @Nullable
    State evaluate(double[] point, boolean withInformation) {
        Workers.checkInterrupt();
        Solution solution = solve(point);
        if (solution == null) {
            return null;
        }
        Marginal marginal = solution.marginal;
        double squares = marginal.products(List.of(solution.residual))[0][0];
        double value = -(constant
                        + marginal.logDeterminant()
                        + squares
                        + (restricted ? solution.cholesky.logDeterminant() : 0))
                / 2;
        // Under REML the uncertainty of the coefficients adds to the squares of the effects and of the residuals.
        List<Marginal.Split> squared = Stream.concat(
                        Stream.of(solution.residual), solution.columns.stream().filter(column -> restricted))
                .toList();
        double[] inTheta = {};
        double[] effectsCovariance = {};
        if (linked != null) {
            EffectsSystem.Inverse inverse = workspace.system.inverse();
            effectsCovariance = inverse.covariance();
            inTheta = effectsGradient(
                    Arrays.copyOf(point, covariances.parameters().size()), inverse, squared);
        }
        ResidualMatrix.Gradient ofResidual = marginal.residual.gradient(
                squared.stream().map(Marginal.Split::residual).toList(),
                squared.stream().map(Marginal.Split::score).toList(),
                linked == null ? null : linked.forms(effectsCovariance, sample.response().length));
        double[] gradient = MathArrays.concatenate(inTheta, ofResidual.inParameters());
        if (!Double.isFinite(value + Vectors.dot(gradient, gradient))) {
            return null;
        }
        double freedom =
                Vectors.dot(solution.residual.residual(), solution.residual.score()) - 2 * ofResidual.inLogVariance();
        double least = marginal.residual.leastInnovation();
        int rowCount = workspace.design.rowCount();
        // Rounding grows as the residual's share of a row's variance shrinks.
        double rounding = Math.min(1e-5, 1e-16 * rowCount / Math.min(least, Math.abs(freedom) / rowCount));
        return new State(
                point,
                value,
                gradient,
                withInformation ? information(solution) : new double[0][],
                solution.coefficients,
                solution.cholesky.inverse(),
                solution.residual.spherical(),
                effectsCovariance,
                ofResidual.inLogVariance(),
                freedom,
                least,
                rounding);
    }

    private double[] effectsGradient(double[] theta, EffectsSystem.Inverse inverse, List<Marginal.Split> squared) {
        TermMatrices inFactors = inverse.logDeterminantGradient();
        inFactors.scale(-0.5);
        squared.forEach(split -> workspace.random.addOuter(
                inFactors, 1, workspace.random.transposeTimes(split.score()), split.spherical()));
        return covariances.chain(theta, inFactors);
    }

    private double[][] information(Solution solution) {
        return Matrices.scale(
                solution.projectedProducts(Arrays.stream(Matrices.identity(parameters.size()))
                        .map(direction ->
                                solution.marginal.derivative(direction).apply(solution.residual.score()))
                        .toList()),
                0.5);
    }
}
