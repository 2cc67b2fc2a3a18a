package dev.dusky.numerics.mode;

import dev.dusky.internal.arrays.MatrixColumn;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.CovarianceParameters;
import dev.dusky.numerics.effects.EffectsSystem;
import dev.dusky.numerics.effects.PatternProduct;
import dev.dusky.numerics.effects.RandomDesign;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The linear mixed model whose log-likelihood is the quadratic expansion of the real one about some effects. It keeps
 * only cross-products, so using it costs nothing that grows with the number of rows.
 */
public final class WorkingModel {
    /** From so many in theta, their information is worth taking by products of matrices. */
    public static final int MANY_PARAMETERS = 12;

    public final Workspace workspace;
    /** Z'BZ. */
    public final double[] matrix;
    /** The same, for many vectors at once. */
    public final PatternProduct product;
    /** The effects about which it expands. */
    final Effects centre;
    /** What the centre's random effects add to the working response's weighted sum of squares. */
    public final double centreSquares;
    /** The columns of Z'BX. */
    public final MatrixColumn[] cross;
    /** X'BX. */
    public final double[][] fixedCurvature;

    private final double[] fixedScore;
    /** Z' times the score. */
    public final double[] randomScore;
    /** X'Bz and Z'Bz, where z is the working response less the centre's fixed part. */
    private final double[] fixedSide;

    private final double[] randomSide;

    /**
     * The solution of the mixed-model equations.
     *
     * @param fixedStep the change from the centre's fixed effects
     * @param fixedInformation the information on the fixed effects once the random ones are eliminated
     * @param explained how much of the working response's sum of squares the solution accounts for
     */
    public record Solution(
            double[] fixedStep,
            double[] spherical,
            EffectSlopes slopes,
            double[][] fixedInformation,
            DenseCholesky fixedCholesky,
            double explained) {}

    /** Takes the expansion from the workspace's surface, which must have been expanded at these effects. */
    public WorkingModel(Workspace workspace, Effects centre, TermMatrices factors, double[] matrix) {
        this.workspace = workspace;
        this.centre = centre;
        this.matrix = matrix;
        product = new PatternProduct(workspace.pattern, matrix, workspace.random, workspace.workers);
        int count = workspace.fixed.columnCount();
        int size = workspace.fixed.size();
        double[] score = workspace.surface.score();
        cross = new MatrixColumn[size];
        fixedCurvature = new double[size][size];
        fixedScore = Arrays.copyOf(workspace.fixedProducts(score), size);
        for (int j = 0; j < count; j++) {
            addColumn(j, workspace.crossProducts(j));
        }
        workspace.penalty.addPrecision(fixedCurvature, 1);
        workspace.penalty.adjust(fixedScore, centre.coefficients());
        if (size > count) {
            Surface.Locations locations = workspace.surface.locations(workspace.fixed.locations());
            for (int j = count; j < size; j++) {
                double[] weighted = locations.cross()[j - count];
                addColumn(
                        j,
                        new Workspace.CrossProducts(
                                workspace.fixedProducts(weighted), workspace.random.transposeTimes(weighted)));
                fixedScore[j] = locations.gradient()[j - count];
            }
            Matrices.place(fixedCurvature, IntStream.range(count, size).toArray(), locations.curvature());
        }
        double[] effects = workspace.random.factorTimes(factors, centre.spherical());
        randomScore = workspace.random.transposeTimes(score);
        randomSide = Vectors.sum(randomScore, 1, workspace.pattern.times(matrix, effects));
        fixedSide = Vectors.sum(fixedScore, 1, crossTransposeTimes(effects));
        centreSquares = Vectors.dot(effects, randomScore) + Vectors.dot(effects, randomSide);
    }

    private WorkingModel(WorkingModel other, double weight) {
        workspace = other.workspace;
        centre = other.centre;
        matrix = times(weight, other.matrix);
        product = new PatternProduct(workspace.pattern, matrix, workspace.random, workspace.workers);
        centreSquares = weight * other.centreSquares;
        cross = Arrays.stream(other.cross).map(column -> column.times(weight)).toArray(MatrixColumn[]::new);
        randomScore = times(weight, other.randomScore);
        randomSide = times(weight, other.randomSide);
        // The penalty keeps its weight of 1.
        fixedCurvature = Matrices.scale(Vectors.copy(other.fixedCurvature), weight);
        workspace.penalty.addPrecision(fixedCurvature, 1 - weight);
        double[] penaltyScore = new double[other.fixedScore.length];
        workspace.penalty.adjust(penaltyScore, centre.coefficients());
        fixedScore = Vectors.sum(times(weight, other.fixedScore), 1 - weight, penaltyScore);
        fixedSide = Vectors.sum(times(weight, other.fixedSide), 1 - weight, penaltyScore);
    }

    /** The model in which every row has a multiple of its weight, as when the dispersion is divided by it. */
    public WorkingModel weighted(double weight) {
        return weight == 1 ? this : new WorkingModel(this, weight);
    }

    /** Solves for given factors, and leaves H factored; null if the equations are not positive definite. */
    public @Nullable Solution solve(TermMatrices factors) {
        EffectsSystem system = workspace.system;
        if (!system.factor(matrix, factors)) {
            return null;
        }
        double[][] information = Vectors.copy(fixedCurvature);
        EffectSlopes slopes = EffectSlopes.eliminate(this, factors, information);
        for (int j = 0; j < information.length; j++) {
            for (int k = 0; k < j; k++) {
                information[k][j] = information[j][k];
            }
            // Under separation the information sinks into rounding error; this keeps it on the right side of zero.
            information[j][j] += 1e-14 * fixedCurvature[j][j] + Double.MIN_NORMAL;
        }
        DenseCholesky cholesky = DenseCholesky.of(information);
        if (cholesky == null) {
            return null;
        }
        double[] side = workspace.random.factorTransposeTimes(factors, randomSide);
        double[] spherical = system.solve(side);
        double[] reducedSide = Vectors.sum(fixedSide, -1, slopes.transposeTimes(side));
        double[] step = cholesky.solve(reducedSide.clone());
        double explained = Vectors.dot(side, spherical) + Vectors.dot(step, reducedSide);
        slopes.subtractFrom(spherical, step);
        return new Solution(step, spherical, slopes, information, cholesky, explained);
    }

    /** Factors H for given factors, unless it is factored for them already. */
    public void factor(TermMatrices factors) {
        workspace.system.factor(matrix, factors);
    }

    /** The effects of a solution. */
    public Effects effects(Solution solution) {
        return centre.moved(workspace.fixed, 1, solution.fixedStep(), centre.spherical())
                .withSpherical(solution.spherical());
    }

    /** The best u for other fixed effects and factors: a start for the search for the real mode. */
    public Effects predictMode(Effects other, TermMatrices factors) {
        double[] step = Vectors.sum(other.fixed(workspace.fixed), -1, centre.fixed(workspace.fixed));
        double[] gradient = workspace.random.factorTransposeTimes(factors, sideAfter(step));
        Vectors.add(gradient, -1, workspace.system.times(matrix, factors, centre.spherical()));
        double[] change = workspace.system.solveRoughly(matrix, factors, gradient);
        return other.withSpherical(change == null ? centre.spherical() : Vectors.sum(centre.spherical(), 1, change));
    }

    /** Twice the gain that the quadratic promises from the centre to a solution: Newton's decrement. */
    double decrement(Solution solution, TermMatrices factors) {
        double[] gradient = Vectors.sum(
                workspace.random.factorTransposeTimes(factors, randomScore),
                -1,
                workspace.random.precisionTimes(centre.spherical()));
        return Vectors.dot(fixedScore, solution.fixedStep())
                + Vectors.dot(gradient, Vectors.sum(solution.spherical(), -1, centre.spherical()));
    }

    /** Z'B times the working residuals of a solution. */
    public double[] residualScore(Solution solution, TermMatrices factors) {
        return lessFitted(sideAfter(solution.fixedStep()), solution.spherical(), factors);
    }

    /** The same for a column of X regressed on the random effects. */
    public double[] columnScore(Solution solution, int column, TermMatrices factors) {
        return lessFitted(cross[column].view(), solution.slopes().of(column), factors);
    }

    /**
     * Gilmour, Thompson and Cullis's (1995) average information on theta: half the products under P of the vectors
     * V'Py, where V' is a derivative of the working covariance. H must be factored.
     *
     * @param score Z'Py
     * @param solution given if the fixed effects are to be eliminated too
     */
    public double[][] averageInformation(
            CovarianceParameters covariances,
            double[] theta,
            double[] spherical,
            double[] score,
            @Nullable Solution solution) {
        TermMatrices factors = covariances.factors(theta);
        RandomDesign random = workspace.random;
        double[] related = random.relationshipTimes(score);
        double[][] variates = new double[theta.length][score.length];
        double[][] information = new double[theta.length][theta.length];
        for (int a = 0; a < theta.length; a++) {
            int t = covariances.termOf(a);
            double[][] derivative = covariances.derivative(theta, a);
            random.terms().get(t).addTransformed(derivative, spherical, variates[a]);
            random.terms().get(t).addTransformed(Matrices.outer(factors.get(t), derivative), related, variates[a]);
            if (covariances.isOfKernel(a)) {
                variates[a] = covariances.covarianceDerivativeTimes(theta, a, score);
            }
        }
        if (theta.length >= MANY_PARAMETERS && workspace.system.isPlain()) {
            double[][] weighted = product.times(variates);
            information = Matrices.multiply(variates, Matrices.transpose(weighted));
            subtractFitted(information, variates, weighted, factors, solution);
            return Matrices.scale(information, 0.5);
        }
        for (int a = 0; a < theta.length; a++) {
            double[] projected = project(variates[a], factors, solution);
            for (int b = 0; b <= a; b++) {
                information[a][b] = Vectors.dot(variates[b], projected) / 2;
                information[b][a] = information[a][b];
            }
        }
        return information;
    }

    /**
     * Turns the products V'Z'BZV of some vectors over the effects into V'Z'PZV, by half a solve for each. H must be
     * {@linkplain EffectsSystem#isPlain plain}, and factored.
     *
     * @param weighted Z'BZ times each
     * @param solution given if the fixed effects are to be eliminated too
     */
    public void subtractFitted(
            double[][] products,
            double[][] vectors,
            double[][] weighted,
            TermMatrices factors,
            @Nullable Solution solution) {
        double[][] sides = new double[vectors.length][];
        double[][] fixedHalves = new double[vectors.length][0];
        for (int a = 0; a < vectors.length; a++) {
            double[] side = workspace.random.factorTransposeTimes(factors, weighted[a]);
            sides[a] = side;
            if (solution != null) {
                fixedHalves[a] = solution.fixedCholesky()
                        .standardise(Vectors.sum(
                                crossTransposeTimes(vectors[a]),
                                -1,
                                solution.slopes().transposeTimes(side)));
            }
        }
        DenseCholesky lower = new DenseCholesky(products, workspace.workers);
        lower.subtractOuterProducts(Matrices.transpose(workspace.system.standardise(sides)));
        lower.subtractOuterProducts(Matrices.transpose(fixedHalves));
        for (int a = 0; a < products.length; a++) {
            for (int b = 0; b < a; b++) {
                products[b][a] = products[a][b];
            }
        }
    }

    /**
     * Z'PZ times a vector over the effects. H must be factored.
     *
     * @param solution given if the fixed effects are to be eliminated too
     */
    public double[] project(double[] effects, TermMatrices factors, @Nullable Solution solution) {
        double[] weighted = product.times(effects);
        double[] side = workspace.random.factorTransposeTimes(factors, weighted);
        double[] fitted = workspace.system.solve(side);
        if (solution != null) {
            double[] step = solution.fixedCholesky()
                    .solve(Vectors.sum(
                            crossTransposeTimes(effects), -1, solution.slopes().transposeTimes(side)));
            solution.slopes().subtractFrom(fitted, step);
            subtractCross(weighted, step);
        }
        return lessFitted(weighted, fitted, factors);
    }

    /** X'BZ times a vector over the effects. */
    public double[] crossTransposeTimes(double[] effects) {
        double[] products = new double[cross.length];
        for (int j = 0; j < products.length; j++) {
            products[j] = cross[j].dot(effects);
        }
        return products;
    }

    /** Subtracts Z'BX times a step in the leading fixed effects. */
    void subtractCross(double[] target, double[] fixedStep) {
        for (int j = 0; j < fixedStep.length; j++) {
            cross[j].addTo(target, -fixedStep[j]);
        }
    }

    private static double[] times(double multiple, double[] values) {
        double[] scaled = values.clone();
        Vectors.scale(scaled, multiple);
        return scaled;
    }

    private void addColumn(int j, Workspace.CrossProducts products) {
        cross[j] = workspace.fixed.matrix.hasSparseColumns()
                ? MatrixColumn.packed(products.random())
                : MatrixColumn.whole(products.random());
        for (int k = 0; k < products.fixed().length; k++) {
            fixedCurvature[j][k] = products.fixed()[k];
            fixedCurvature[k][j] = fixedCurvature[j][k];
        }
    }

    private double[] sideAfter(double[] fixedStep) {
        double[] side = randomSide.clone();
        subtractCross(side, fixedStep);
        return side;
    }

    private double[] lessFitted(double[] side, double[] spherical, TermMatrices factors) {
        return Vectors.sum(side, -1, product.times(workspace.random.factorTimes(factors, spherical)));
    }
}
