package dev.dusky.models;

import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;

/** Special functions in forms that keep their precision where the plain ones cancel. */
final class Special {
    static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);
    private static final int STIRLING_FROM = 64;
    private static final double[] LOG_FACTORIALS =
            IntStream.range(0, 640).mapToDouble(k -> Gamma.logGamma(k + 1.0)).toArray();

    private Special() {}

    static double logFactorial(double count) {
        return count < LOG_FACTORIALS.length && count == (int) count
                ? LOG_FACTORIALS[(int) count]
                : Gamma.logGamma(count + 1);
    }

    /** The Poisson log-probability of a count whose mean is that count. */
    static double saturatedPoisson(double count) {
        if (count < STIRLING_FROM) {
            return count == 0 ? 0 : count * Math.log(count) - count - logFactorial(count);
        }
        return -LOG_ROOT_TWO_PI - 0.5 * Math.log(count) - stirlingRemainder(1 / count);
    }

    /** What Stirling's formula misses of the log-gamma function at 1 / inverse, for arguments of 48 or more. */
    static double stirlingRemainder(double inverse) {
        double square = inverse * inverse;
        return inverse * (1.0 / 12 - square * (1.0 / 360 - square / 1260));
    }

    /** The logarithm of the standard normal distribution function. */
    static double logNormalCdf(double x) {
        if (x > 0) {
            return Math.log1p(-Math.exp(logNormalCdf(-x)));
        }
        return -0.5 * x * x - LOG_ROOT_TWO_PI + Math.log(MillsRatio.at(-x));
    }

    /** The inverse of the standard normal distribution function. */
    static double normalQuantile(double probability) {
        if (!(probability > 0 && probability < 1e-3)) {
            return Math.sqrt(2) * Erf.erfInv(2 * probability - 1);
        }
        // Here 2p - 1 would round away the digits of p, so Newton's method inverts the logarithm instead.
        double target = Math.log(probability);
        double x = -Math.sqrt(-2 * target);
        for (int step = 0; step < 6; step++) {
            x -= (logNormalCdf(x) - target) * MillsRatio.at(-x);
        }
        return x;
    }
}
