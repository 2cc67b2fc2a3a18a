package dev.dusky.it.sweep;

import java.util.Locale;
import org.apache.commons.math3.special.Gamma;

/** The textbook log-densities under the default links, each with at most one parameter of its own. */
public enum Family {
    GAUSSIAN,
    BINOMIAL,
    POISSON,
    NEGATIVE_BINOMIAL,
    GAMMA,
    BETA,
    /** Three categories, with thresholds at plus and minus the parameter. */
    ORDINAL,
    COX;

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    boolean hasParameter() {
        return this != BINOMIAL && this != POISSON && this != COX;
    }

    /** The part of the log-density that is free of the predictor. The parameter is a variance, shape or threshold. */
    double constant(double y, double own) {
        return switch (this) {
            case GAUSSIAN -> -Math.log(2 * Math.PI * own) / 2;
            case POISSON -> -Gamma.logGamma(y + 1);
            case NEGATIVE_BINOMIAL ->
                Gamma.logGamma(y + own) - Gamma.logGamma(own) - Gamma.logGamma(y + 1) - y * Math.log(own);
            case GAMMA -> own * Math.log(own * y) - Math.log(y) - Gamma.logGamma(own);
            case BETA -> Gamma.logGamma(own) + (own - 1) * Math.log1p(-y) - Math.log(y);
            case ORDINAL -> y == 1 ? Math.log(-Math.expm1(-2 * own)) : 0;
            default -> 0;
        };
    }

    /** Adds the rest of the log-density, its slope in the predictor eta and minus its second derivative. */
    void add(double y, double eta, double own, double[] sums) {
        switch (this) {
            case GAUSSIAN -> add(sums, -(y - eta) * (y - eta) / (2 * own), (y - eta) / own, 1 / own);
            case BINOMIAL -> logistic(y == 1 ? 1 : -1, eta, sums);
            case POISSON -> {
                double mean = Math.exp(eta);
                add(sums, y * eta - mean, y - mean, mean);
            }
            case NEGATIVE_BINOMIAL -> {
                double odds = Math.exp(eta) / own;
                double share = odds / (1 + odds);
                add(
                        sums,
                        y * eta - (y + own) * Math.log1p(odds),
                        y - (y + own) * share,
                        (y + own) * share / (1 + odds));
            }
            case GAMMA -> {
                double scaled = own * y * Math.exp(-eta);
                add(sums, -own * eta - scaled, scaled - own, scaled);
            }
            case BETA -> beta(y, eta, own, sums);
            default -> {
                // The middle category's probability is the product of these two and the constant.
                if (y <= 1) {
                    logistic(-1, eta + (y == 0 ? own : -own), sums);
                }
                if (y >= 1) {
                    logistic(1, eta + (y == 2 ? -own : own), sums);
                }
            }
        }
    }

    private static void logistic(int sign, double eta, double[] sums) {
        double small = Math.exp(-Math.abs(eta));
        add(
                sums,
                Math.min(0, sign * eta) - Math.log1p(small),
                sign * (sign * eta > 0 ? small : 1) / (1 + small),
                small / ((1 + small) * (1 + small)));
    }

    private static void beta(double y, double eta, double precision, double[] sums) {
        double a = precision / (1 + Math.exp(-eta));
        double b = precision / (1 + Math.exp(eta));
        double logit = Math.log(y / (1 - y));
        double[] atA = logGammaAndSlopes(a);
        double[] atB = logGammaAndSlopes(b);
        double slope = a * b / precision;
        double residual = logit - atA[1] + atB[1];
        add(
                sums,
                a * logit - atA[0] - atB[0],
                residual * slope,
                (atA[2] + atB[2]) * slope * slope - residual * slope * (b - a) / precision);
    }

    /** By the recurrence up to 8, and then Stirling's series (Abramowitz and Stegun 6.1.41, 6.3.18, 6.4.12). */
    private static double[] logGammaAndSlopes(double argument) {
        double x = argument;
        double product = 1;
        double first = 0;
        double second = 0;
        for (; x < 8; x++) {
            product *= x;
            first -= 1 / x;
            second += 1 / (x * x);
        }
        double r = 1 / (x * x);
        double log = Math.log(x);
        return new double[] {
            (x - 0.5) * log
                    - x
                    + Math.log(Math.sqrt(2 * Math.PI) / product)
                    + (1.0 / 12 - r * (1.0 / 360 - r / 1260)) / x,
            first + log - 0.5 / x - r * (1.0 / 12 - r * (1.0 / 120 - r / 252)),
            second + r / 2 + (1 + r * (1.0 / 6 - r * (1.0 / 30 - r / 42))) / x
        };
    }

    private static void add(double[] sums, double value, double slope, double curvature) {
        sums[0] += value;
        sums[1] += slope;
        sums[2] += curvature;
    }
}
