package dev.dusky.qmc;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.ParameterDerivatives;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Weighted sums over the points of one replicate of one integral. Its size does not depend on their number. */
final class Sums implements ParameterDerivatives {
    final Integrand integrand;
    /** Every sum is in units of the exponential of this. */
    double logUnit = Double.NEGATIVE_INFINITY;

    double weight;
    double squaredWeight;
    /** Of each row's score, of that times each of its effects, and of the derivatives in the model's parameters. */
    final double[] scores;

    final double[] scoreProducts;
    final double[] own;
    /** Of each effect, and of its products with the effects of its level up to itself. */
    final double[] effects;

    final double[][] effectProducts;
    /** Of the gradient in each effect times each standardised coordinate up to its own. */
    final double[][] rootProducts;
    /** The weighted gradients of a point less those of its mirror image. */
    private final double[] pairGradient;

    private final Derivatives derivatives = new Derivatives();
    private final double[] pointScores;
    private final double[] noCurvatures = {};
    private double pointWeight;

    Sums(Integrand integrand, int ownCount) {
        this.integrand = integrand;
        Block block = integrand.block;
        scores = new double[block.rows.length];
        pointScores = new double[block.rows.length];
        scoreProducts = new double[block.places.length];
        own = new double[ownCount];
        effects = new double[block.effects.length];
        pairGradient = new double[effects.length];
        rootProducts = IntStream.range(0, effects.length)
                .mapToObj(j -> new double[j + 1])
                .toArray(double[][]::new);
        effectProducts = IntStream.range(0, effects.length)
                .mapToObj(j -> new double[j - block.levelStarts[j] + 1])
                .toArray(double[][]::new);
    }

    /**
     * Adds a point whose weight is the integrand times the exponential of the given term.
     *
     * @param side 1 or -1 for a point and its mirror image; 0 if the points do not move with the parameters
     */
    void add(double[] spherical, double logTerm, int side) {
        double log = integrand.evaluate(spherical, derivatives, pointScores, noCurvatures) + logTerm;
        if (log == Double.NEGATIVE_INFINITY) {
            return;
        }
        if (log > logUnit + 30) {
            rescale(log);
        }
        double share = Math.exp(log - logUnit);
        weight += share;
        squaredWeight += share * share;
        Block block = integrand.block;
        int width = integrand.width;
        for (int i = 0; i < scores.length; i++) {
            double weighted = share * pointScores[i];
            scores[i] += weighted;
            for (int at = i * width; at < (i + 1) * width; at++) {
                scoreProducts[at] += weighted * spherical[block.places[at]];
            }
        }
        for (int j = 0; j < effects.length; j++) {
            double weighted = share * spherical[j];
            effects[j] += weighted;
            for (int k = 0; k < effectProducts[j].length; k++) {
                effectProducts[j][k] += weighted * spherical[block.levelStarts[j] + k];
            }
        }
        if (side != 0) {
            integrand.addGradient(spherical, pointScores, side * share, pairGradient);
        }
        pointWeight = share;
        for (int i = 0; own.length > 0 && i < scores.length; i++) {
            integrand.density.differentiate(block.rows[i], integrand.predictor(i, spherical), this);
        }
    }

    /** Finishes a pair of points. */
    void addRootProducts(double[] standard) {
        for (int j = 0; j < pairGradient.length; j++) {
            Vectors.add(rootProducts[j], pairGradient[j], standard);
        }
        Arrays.fill(pairGradient, 0);
    }

    /** Changes the unit. */
    void rescale(double newLogUnit) {
        double multiple = weight == 0 ? 0 : Math.exp(logUnit - newLogUnit);
        logUnit = newLogUnit;
        weight *= multiple;
        squaredWeight *= multiple * multiple;
        Stream.of(new double[][] {scores, scoreProducts, own, effects, pairGradient}, effectProducts, rootProducts)
                .forEach(sums -> Matrices.scale(sums, multiple));
    }

    @Override
    public void first(int parameter, double ofLogDensity, double ofScore, double ofCurvature) {
        own[parameter] += pointWeight * ofLogDensity;
    }

    @Override
    public void second(int parameter, int other, double ofLogDensity) {}
}
