package dev.dusky.internal.predictors;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.spi.Density;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.ParameterDerivatives;
import java.util.Arrays;
import java.util.Objects;

/**
 * One row's log-density with its derivatives up to the third, in all its predictors and then, in the last index only,
 * the family's shared parameters. Mutable, for one thread.
 *
 * <p>With f the family's log-density and z the logit of a structural zero, the log-density is f - s(z) away from zero,
 * -s(-z) at a hurdle's zero, and s(f - z) - s(-z) at a mixture's, where s(x) = log(1 + exp(x)). A family gives its
 * derivatives in the dispersion once, so the higher ones are central differences of those, good to about eight digits.
 */
public final class RowExpansion {
    /** It balances the differences' own error against rounding in the second of them. */
    private static final double STEP = 3e-4;

    /** The number of predictors. */
    public final int size;

    private final PredictorsDensity density;
    private final PredictorsLikelihood likelihood;
    private final int width;
    private final double[] first;
    private final double[] second;
    private final double[] third;
    private final Derivatives inMean = new Derivatives();
    /** For each of the family's parameters: three derivatives, at the dispersion and a step to either side. */
    private final double[] inParameters;

    private final ParameterDerivatives collector = new Collector();
    private int side;

    public RowExpansion(PredictorsDensity density, boolean withShared) {
        this.density = density;
        likelihood = density.likelihood;
        size = density.predictors.length + 1;
        width = size + (withShared ? likelihood.shared.length : 0);
        first = new double[width];
        second = new double[size * width];
        third = new double[size * size * width];
        inParameters = new double[9 * density.densities.parameterCount];
    }

    public double first(int k) {
        return first[k];
    }

    public double second(int j, int k) {
        return second[j * width + k];
    }

    public double third(int i, int j, int k) {
        return third[(i * size + j) * width + k];
    }

    /**
     * Returns the weighted log-density, which is not finite outside the model's range.
     *
     * @param point the mean's predictor, and then what random effects add to each further one
     */
    public double expand(int row, double[] point) {
        Arrays.fill(first, 0);
        Arrays.fill(second, 0);
        Arrays.fill(third, 0);
        ZeroPart zero = likelihood.zero;
        boolean isZero = zero != null && zero.zeros().get(row);
        boolean isStructural = isZero && Objects.requireNonNull(zero).isHurdle();
        double value = isStructural ? 0 : ofFamily(row, point);
        if (zero == null || !Double.isFinite(value)) {
            return value;
        }
        int z = density.zeroPlace;
        double weight = likelihood.frequencies[row];
        double logit = density.predictors[z - 1][row] + point[z];
        if (isZero && !isStructural) {
            value = mix(value / weight - logit, weight);
        }
        double tail = Math.exp(-Math.abs(logit));
        double chance = (logit > 0 ? 1 : tail) / (1 + tail);
        double rest = (logit > 0 ? tail : 1) / (1 + tail);
        first[z] += weight * (isZero ? rest : -chance);
        second[z * width + z] -= weight * chance * rest;
        third[(z * size + z) * width + z] -= weight * chance * rest * (rest - chance);
        return value - weight * (Math.max(isZero ? -logit : logit, 0) + Math.log(1 + tail));
    }

    private double ofFamily(int row, double[] point) {
        int d = density.dispersionPlace;
        double log = d < 0 ? 0 : density.predictors[d - 1][row] + point[d];
        Density family = density.densities.at(log);
        double value = family.evaluate(row, point[0], inMean);
        first[0] = inMean.score();
        second[0] = -inMean.curvature();
        third[0] = -inMean.curvatureSlope();
        if ((d < 0 && width == size) || !Double.isFinite(value)) {
            return value;
        }
        Arrays.fill(inParameters, 0);
        OwnDispersion dispersion = likelihood.dispersion;
        for (side = 0; side < (dispersion == null ? 1 : 3); side++) {
            double at = log + (side == 0 ? 0 : side == 1 ? -STEP : STEP);
            (side == 0 ? family : density.densities.at(at)).differentiate(row, point[0], collector);
            for (int order = 0; dispersion != null && order < 3; order++) {
                inParameters[9 * dispersion.parameter() + 3 * side + order] *= dispersion.derivative(at);
            }
        }
        for (int k = size; k < width; k++) {
            place(likelihood.shared[k - size], k, d);
        }
        if (dispersion != null) {
            place(dispersion.parameter(), d, d);
            second[d * width] = second(0, d);
            third[d * width] = third(0, 0, d);
            third[d * size * width] = third(0, 0, d);
            third[(d * size + d) * width] = third(0, d, d);
        }
        return value;
    }

    /** Makes the derivatives in one of the family's parameters those whose last index is k. */
    private void place(int parameter, int k, int d) {
        int at = 9 * parameter;
        first[k] = inParameters[at];
        second[k] = inParameters[at + 1];
        third[k] = inParameters[at + 2];
        if (d > 0) {
            second[d * width + k] = (inParameters[at + 6] - inParameters[at + 3]) / (2 * STEP);
            third[d * width + k] = (inParameters[at + 7] - inParameters[at + 4]) / (2 * STEP);
            third[d * size * width + k] = third[d * width + k];
            third[(d * size + d) * width + k] =
                    (inParameters[at + 6] - 2 * inParameters[at] + inParameters[at + 3]) / (STEP * STEP);
        }
    }

    /** Turns the derivatives of w f into those of w s(f - z), by Faa di Bruno's formula, and returns that. */
    private double mix(double odds, double weight) {
        double tail = Math.exp(-Math.abs(odds));
        double share = (odds > 0 ? 1 : tail) / (1 + tail);
        double bend = tail / ((1 + tail) * (1 + tail)) / weight;
        double twist = bend * (1 - 2 * share) / weight;
        first[density.zeroPlace] = -weight;
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                for (int k = 0; k < width; k++) {
                    third[(i * size + j) * width + k] = share * third(i, j, k)
                            + twist * first[i] * first[j] * first[k]
                            + bend * second(i, j) * first[k]
                            + bend * second(i, k) * first[j]
                            + bend * second(j, k) * first[i];
                }
            }
        }
        for (int j = 0; j < size; j++) {
            for (int k = 0; k < width; k++) {
                second[j * width + k] = share * second(j, k) + bend * first[j] * first[k];
            }
        }
        Vectors.scale(first, share);
        return weight * (Math.max(odds, 0) + Math.log(1 + tail));
    }

    private final class Collector implements ParameterDerivatives {
        @Override
        public void first(int parameter, double ofLogDensity, double ofScore, double ofCurvature) {
            int at = 9 * parameter + 3 * side;
            inParameters[at] = ofLogDensity;
            inParameters[at + 1] = ofScore;
            inParameters[at + 2] = -ofCurvature;
        }

        @Override
        public void second(int parameter, int other, double ofLogDensity) {}
    }
}
