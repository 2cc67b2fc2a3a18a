package dev.dusky.numerics.effects;

import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.numerics.linear.Workers;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The correlation K among a term's levels at one shape of its kernel, with the inverse Q. Immutable. */
public sealed interface LevelCorrelation permits ChainLevels, DenseLevels {
    /** Null if the kernel gives no correlation matrix at this shape. */
    static @Nullable LevelCorrelation of(KernelCovariance covariance, double[] shape, Workers workers) {
        return covariance.isChain() ? ChainLevels.of(covariance, shape) : DenseLevels.of(covariance, shape, workers);
    }

    /** Q v. */
    double[] precisionTimes(double[] vector);

    /** K v. */
    double[] times(double[] vector);

    /** The derivative of K in one parameter of the shape, times a vector. */
    double[] derivativeTimes(int parameter, double[] vector);

    /** Gives standard normal variables K as their covariance. */
    double[] correlate(double[] standard);

    /**
     * A value at some place as a combination of consecutive levels, in the basis of {@link #toBasis}, plus a part that
     * is independent of them all.
     *
     * @param innovation the variance of that part
     */
    record Regression(int first, double[] weights, double innovation) {
        /** Its value at a vector in that basis. */
        public double at(double[] levels) {
            return Vectors.dot(weights, Arrays.copyOfRange(levels, first, first + weights.length));
        }
    }

    /** The regression on the levels of the effect at any place in a group: kriging. */
    Regression regress(int group, double[] place);

    /** A vector over the levels in the basis in which the effects' equations are factored. */
    double[] toBasis(double[] vector);
}
