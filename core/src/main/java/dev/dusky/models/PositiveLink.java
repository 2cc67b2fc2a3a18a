package dev.dusky.models;

import dev.dusky.spi.Derivatives;
import java.util.Locale;

/** A link for a positive mean: the logarithm, or a power. */
enum PositiveLink {
    LOG(0),
    IDENTITY(1),
    SQRT(2),
    INVERSE(-1),
    INVERSE_SQUARE(-0.5);

    /** The mean is the predictor to this power. */
    private final double power;

    PositiveLink(double power) {
        this.power = power;
    }

    static PositiveLink named(String name) {
        return name.equals("1/mu^2") ? INVERSE_SQUARE : valueOf(name.toUpperCase(Locale.ROOT));
    }

    /** The logarithm of the mean; NaN outside the link's range. */
    double logMean(double predictor) {
        if (this == LOG) {
            return predictor;
        }
        return predictor > 0 ? power * Math.log(predictor) : Double.NaN;
    }

    /** The logarithm of the mean with its derivatives. */
    Jet logMeanJet(double predictor) {
        if (this == LOG) {
            return Jet.predictor(predictor);
        }
        return predictor > 0 ? Jet.predictor(predictor).log().times(power) : Jet.constant(Double.NaN);
    }

    double mean(double predictor) {
        return this == LOG ? Math.exp(predictor) : Math.pow(predictor, power);
    }

    /** The mean, and NaN outside the link's range. */
    double meanInRange(double predictor) {
        return this == LOG || predictor > 0 ? mean(predictor) : Double.NaN;
    }

    double meanSlope(double predictor) {
        return this == LOG ? Math.exp(predictor) : power * Math.pow(predictor, power - 1);
    }

    double apply(double mean) {
        return this == LOG ? Math.log(mean) : Math.pow(mean, 1 / power);
    }

    /** The change in the predictor that counts as large for responses with this mean. */
    double predictorScale(double mean) {
        return this == LOG ? 1 : 0.25 * apply(mean);
    }

    /** The derivative of the logarithm of the mean. */
    double logMeanSlope(double predictor) {
        return this == LOG ? 1 : power / predictor;
    }

    /** Sets derivatives in the predictor from a score, curvature and curvature slope in the logarithm of the mean. */
    void chain(double predictor, double score, double curvature, double curvatureSlope, Derivatives out) {
        if (this == LOG) {
            out.set(score, curvature, curvatureSlope);
            return;
        }
        double first = power / predictor;
        double second = -first / predictor;
        double third = -2 * second / predictor;
        out.set(
                score * first,
                curvature * first * first - score * second,
                curvatureSlope * first * first * first + 3 * curvature * first * second - score * third);
    }
}
