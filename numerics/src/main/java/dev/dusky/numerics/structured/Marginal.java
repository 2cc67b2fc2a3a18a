package dev.dusky.numerics.structured;

import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.CovarianceParameters;
import dev.dusky.numerics.effects.RandomDesign;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.residual.ResidualMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The covariance V = Z G Z' + R of the responses at one point. It is never formed: with H = L'Z'BZL + Q and B the
 * inverse of R, the inverse of V is B - B Z L inverse(H) L'Z'B. With random effects it lasts only until the
 * workspace's system is factored again.
 */
final class Marginal {
    final ResidualMatrix residual;
    final TermMatrices factors;

    private final Workspace workspace;
    private final CovarianceParameters covariances;
    private final double[] theta;

    /**
     * A vector v as Z L u + e, with the u that the effects' equations give.
     *
     * @param score B e, which is the inverse of V times v
     */
    record Split(double[] spherical, double[] residual, double[] score) {
        void add(double multiple, Split other) {
            Vectors.add(spherical, multiple, other.spherical);
            Vectors.add(residual, multiple, other.residual);
            Vectors.add(score, multiple, other.score);
        }

        Split zeros() {
            return new Split(new double[spherical.length], new double[residual.length], new double[score.length]);
        }
    }

    private Marginal(Workspace workspace, CovarianceParameters covariances, double[] theta, ResidualMatrix residual) {
        this.workspace = workspace;
        this.covariances = covariances;
        this.theta = theta;
        this.residual = residual;
        factors = covariances.factors(theta);
    }

    /** Null where it is not positive definite. */
    static @Nullable Marginal at(StructuredModel model, double[] point) {
        int count = model.covariances.parameters().size();
        ResidualMatrix residual =
                model.sample.residual().at(Arrays.copyOfRange(point, count, point.length), model.workspace.workers);
        if (residual == null) {
            return null;
        }
        Marginal marginal = new Marginal(model.workspace, model.covariances, Arrays.copyOf(point, count), residual);
        return model.linked == null
                        || model.workspace.system.factor(
                                model.linked.crossProducts(residual.precision()), marginal.factors)
                ? marginal
                : null;
    }

    private boolean hasEffects() {
        return factors.termCount() > 0;
    }

    double logDeterminant() {
        return residual.logDeterminant() + (hasEffects() ? workspace.system.logDeterminant() : 0);
    }

    Split split(double[] vector) {
        double[] score = residual.solve(vector);
        if (!hasEffects()) {
            return new Split(new double[0], vector, score);
        }
        RandomDesign random = workspace.random;
        double[] spherical = workspace.system.solve(random.factorTransposeTimes(factors, random.transposeTimes(score)));
        double[] effects = random.factorTimes(factors, spherical);
        Vectors.scale(effects, -1);
        double[] left = vector.clone();
        random.addTimes(effects, left);
        return new Split(spherical, left, residual.solve(left));
    }

    /** The products v' inverse(V) w, as sums of e'B e and u'Q u, in which nothing cancels. */
    double[][] products(List<Split> splits) {
        double[][] products = new double[splits.size()][splits.size()];
        for (int i = 0; i < products.length; i++) {
            double[] weighted = workspace.random.precisionTimes(splits.get(i).spherical);
            for (int j = 0; j <= i; j++) {
                products[i][j] = Vectors.dot(splits.get(i).score, splits.get(j).residual)
                        + Vectors.dot(weighted, splits.get(j).spherical);
                products[j][i] = products[i][j];
            }
        }
        return products;
    }

    /** The product with the derivative of V along a direction in the parameters. */
    UnaryOperator<double[]> derivative(double[] direction) {
        UnaryOperator<double[]> ofResidual =
                residual.derivative(Arrays.copyOfRange(direction, theta.length, direction.length));
        if (Arrays.stream(direction, 0, theta.length).allMatch(step -> step == 0)) {
            return ofResidual;
        }
        RandomDesign random = workspace.random;
        return vector -> {
            double[] sums = random.transposeTimes(vector);
            double[] effects = new double[sums.length];
            IntStream.range(0, theta.length)
                    .filter(j -> direction[j] != 0)
                    .forEach(j ->
                            Vectors.add(effects, direction[j], covariances.covarianceDerivativeTimes(theta, j, sums)));
            double[] product = ofResidual.apply(vector);
            random.addTimes(effects, product);
            return product;
        };
    }
}
