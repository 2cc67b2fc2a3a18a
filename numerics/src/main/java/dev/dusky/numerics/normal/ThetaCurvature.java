package dev.dusky.numerics.normal;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.CovarianceParameters;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.WorkingModel;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.optimise.Differences;
import java.util.Arrays;
import java.util.List;

/**
 * Minus the Hessian of a linear mixed model in theta, from one factorisation. It is twice the average information, less
 * the expected information tr(K G_a K G_b) / 2, less the gradient in each covariance G times that G's second
 * derivatives. K is Z'PZ, whole, and G_a a derivative (Harville 1977, section 5).
 */
final class ThetaCurvature {
    /** K and its copies then take about 200 MB. */
    private static final int MOST_EFFECTS = 2500;

    private static final int WIDEST = 16;
    /** In residual standard deviations. K is a difference, which larger effects leave with few digits. */
    private static final double LARGEST = 100;

    private final LinearMixedModel likelihood;
    private final LinearMixedModel.State at;
    private final List<TermBlock> terms;
    private final TermMatrices factors;
    private final double[][] products;

    private ThetaCurvature(LinearMixedModel likelihood, LinearMixedModel.State at) {
        this.likelihood = likelihood;
        this.at = at;
        WorkingModel model = likelihood.model();

        terms = model.workspace.random.terms();
        factors = likelihood.covariances().factors(at.point());
        int size = model.workspace.random.columnCount();
        products = model.product.whole();
        model.factor(factors);
        model.subtractFitted(
                products, Matrices.identity(size), products, factors, likelihood.isRestricted() ? at.solution() : null);
    }

    /** No rows unless it is quicker than differences of the gradient, and keeps as many digits. */
    static double[][] of(LinearMixedModel likelihood, LinearMixedModel.State at) {
        Workspace workspace = likelihood.model().workspace;
        int count = at.point().length;
        double size = workspace.random.columnCount();
        boolean pays = count >= WorkingModel.MANY_PARAMETERS
                && size <= MOST_EFFECTS
                && size * size * size / 2 < count * workspace.system.work(0)
                && workspace.system.isPlain()
                && workspace.random.terms().stream().allMatch(term -> term.precision == null && term.width <= WIDEST)
                && Arrays.stream(likelihood.covariances().sizes(at.point()))
                        .allMatch(effects ->
                                effects < LARGEST * likelihood.covariances().unit());
        return pays ? new ThetaCurvature(likelihood, at).matrix() : new double[0][];
    }

    private double[][] matrix() {
        double[][] curvature = Matrices.sum(Matrices.scale(Vectors.copy(at.information()), 2), -1, expected());
        for (int a = 0; likelihood.hasFreeScale() && a < curvature.length; a++) {
            Vectors.add(
                    curvature[a], 2 * at.scaleInformation()[a] / likelihood.degreesOfFreedom(), at.scaleInformation());
        }
        CovarianceParameters covariances = likelihood.covariances();
        TermMatrices gradients = twiceGradients();
        double[][] bends = Differences.jacobian(
                theta -> {
                    TermMatrices moved = covariances.factors(theta);
                    return covariances.chain(
                            theta,
                            TermMatrices.of(terms.size(), t -> Matrices.multiply(gradients.get(t), moved.get(t))));
                },
                at.point());
        return Matrices.sum(curvature, -1, bends);
    }

    /** In each term's covariance. */
    private TermMatrices twiceGradients() {
        double[] score = likelihood.model().residualScore(at.solution(), factors);
        return TermMatrices.of(terms.size(), t -> {
            TermBlock term = terms.get(t);
            double[][] gradient = Matrices.scale(term.outer(score, score), 1 / at.scale());
            for (int level = 0, first = term.offset; level < term.levelCount; level++, first += term.width) {
                for (int i = 0; i < term.width; i++) {
                    for (int j = 0; j < term.width; j++) {
                        gradient[i][j] -= products[first + i][first + j];
                    }
                }
            }
            return gradient;
        });
    }

    private double[][] expected() {
        CovarianceParameters covariances = likelihood.covariances();
        int count = at.point().length;
        double[][] derivatives = new double[count][];
        for (int a = 0; a < count; a++) {
            derivatives[a] = Arrays.stream(derivative(covariances, at.point(), factors, a))
                    .flatMapToDouble(Arrays::stream)
                    .toArray();
        }
        double[][] expected = new double[count][count];
        for (int t = 0; t < terms.size(); t++) {
            for (int s = 0; s <= t; s++) {
                double[][] pairs = pairs(terms.get(t), terms.get(s));
                for (int b = 0; b < count; b++) {
                    double[] image = covariances.termOf(b) == s ? Matrices.multiply(pairs, derivatives[b]) : null;
                    for (int a = 0; image != null && a < count; a++) {
                        if (covariances.termOf(a) == t) {
                            expected[a][b] = Vectors.dot(derivatives[a], image) / 2;
                            expected[b][a] = expected[a][b];
                        }
                    }
                }
            }
        }
        return expected;
    }

    /** That of a term's covariance L L' in one parameter. */
    static double[][] derivative(
            CovarianceParameters covariances, double[] theta, TermMatrices factors, int parameter) {
        double[][] half =
                Matrices.outer(covariances.derivative(theta, parameter), factors.get(covariances.termOf(parameter)));
        return Matrices.sum(half, 1, Matrices.transpose(half));
    }

    /** By (i, j) and (k, l), the sum over the blocks of K between two terms of the entries (i, k) times (j, l). */
    private double[][] pairs(TermBlock down, TermBlock across) {
        double[][] entries = new double[down.width * across.width][down.levelCount * across.levelCount];
        for (int row = 0; row < down.levelCount * down.width; row++) {
            for (int k = 0; k < across.width; k++) {
                double[] entry = entries[row % down.width * across.width + k];
                for (int level = 0, first = row / down.width * across.levelCount; level < across.levelCount; level++) {
                    entry[first + level] = products[down.offset + row][across.offset + level * across.width + k];
                }
            }
        }
        double[][] sums = Matrices.multiply(entries, Matrices.transpose(entries));
        double[][] pairs = new double[down.width * down.width][across.width * across.width];
        for (int one = 0; one < sums.length; one++) {
            for (int other = 0; other < sums.length; other++) {
                pairs[one / across.width * down.width + other / across.width][
                                one % across.width * across.width + other % across.width] =
                        sums[one][other];
            }
        }
        return pairs;
    }
}
