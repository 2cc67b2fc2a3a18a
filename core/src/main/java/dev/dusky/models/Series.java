package dev.dusky.models;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;

/** Functions whose closed forms cancel near zero, where their power series are summed to rounding error instead. */
final class Series {
    /** Within this of zero, the terms kept give even the third derivative to rounding error. */
    static final double NEAR = 0.25;

    private static final int TERMS = 36;
    private static final double[] LOG_RATIO = coefficients(k -> Math.pow(-1, k) / (k + 1));
    private static final double[] EXP_RATIO = coefficients(k -> 1 / Gamma.gamma(k + 2));
    private static final double[] DEVIANCE_RATIO = coefficients(k -> Math.pow(-1, k) / ((k + 1) * (k + 2)));

    /** The Bernoulli numbers B(2k) / (2k (2k - 1)) at the powers 2k - 1 (DLMF 5.11.1). */
    private static final double[] STIRLING = {
        0, 1.0 / 12, 0, -1.0 / 360, 0, 1.0 / 1260, 0, -1.0 / 1680, 0, 1.0 / 1188, 0, -691.0 / 360_360, 0, 1.0 / 156
    };

    private Series() {}

    /** log(1 + z). The caller gives 1 + z too, which it can form without cancellation. */
    static Jet log1p(Jet z, Jet onePlusZ) {
        return Math.abs(z.value()) < NEAR ? z.log1p() : onePlusZ.log();
    }

    /** log(1 + z) / z, for z that is not near -1. */
    static Jet logRatio(Jet z) {
        return logRatio(z, z.plus(1));
    }

    /** log(1 + z) / z. */
    static Jet logRatio(Jet z, Jet onePlusZ) {
        return Math.abs(z.value()) < NEAR ? sum(LOG_RATIO, z) : onePlusZ.log().over(z);
    }

    /** (exp(z) - 1) / z. */
    static Jet expRatio(Jet z) {
        return Math.abs(z.value()) < NEAR ? sum(EXP_RATIO, z) : z.expm1().over(z);
    }

    /** ((1 + z) log(1 + z) - z) / z^2: half the Poisson deviance of a count m (1 + z), over m z^2. */
    static Jet devianceRatio(Jet z) {
        return Math.abs(z.value()) < NEAR
                ? sum(DEVIANCE_RATIO, z)
                : z.plus(1).times(z.log1p()).minus(z).over(z.squared());
    }

    /** y log(y / m) - (y - m), half the Poisson deviance. */
    static double halfDeviance(double count, double mean) {
        double z = (count - mean) / mean;
        if (Math.abs(z) < NEAR) {
            return mean * z * z * sum(DEVIANCE_RATIO, Jet.constant(z)).value();
        }
        return count == 0 ? mean : count * Math.log(count / mean) - (count - mean);
    }

    /** log Gamma(x) - (x - 1/2) log x + x - log(2 pi) / 2, as a function of 1 / x, which may be zero. */
    static Jet stirlingRemainder(Jet inverse) {
        if (inverse.value() < 1.0 / 16) {
            return sum(STIRLING, inverse);
        }
        Jet argument = inverse.inverse();
        double x = argument.value();
        double log = Math.log(x);
        Polygamma at = Polygamma.at(x);
        return argument.through(
                Gamma.logGamma(x) - (x - 0.5) * log + x - Special.LOG_ROOT_TWO_PI,
                at.digamma() - log + 0.5 / x,
                at.trigamma() - (1 + 0.5 / x) / x,
                at.tetragamma() + (1 + 1 / x) / (x * x));
    }

    /** Horner's rule, with three derivatives. */
    private static Jet sum(double[] coefficients, Jet at) {
        double z = at.value();
        double value = 0;
        double first = 0;
        double second = 0;
        double third = 0;
        for (int k = Math.abs(z) < 0.01 ? 12 : coefficients.length - 1; k >= 0; k--) {
            third = third * z + 3 * second;
            second = second * z + 2 * first;
            first = first * z + value;
            value = value * z + coefficients[k];
        }
        return at.through(value, first, second, third);
    }

    private static double[] coefficients(DoubleUnaryOperator ofPower) {
        return IntStream.range(0, TERMS).asDoubleStream().map(ofPower).toArray();
    }
}
