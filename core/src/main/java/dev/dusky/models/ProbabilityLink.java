package dev.dusky.models;

import dev.dusky.spi.Derivatives;
import java.util.Locale;

/**
 * A link whose inverse F gives a probability. Each method that takes {@link Derivatives} returns a logarithm and sets
 * that logarithm's derivatives, without forming 1 - F.
 */
enum ProbabilityLink {
    LOGIT {
        @Override
        double logSuccess(double x, Derivatives out) {
            double tail = Math.exp(-Math.abs(x));
            double larger = 1 / (1 + tail);
            double failure = x > 0 ? tail * larger : larger;
            double variance = tail * larger * larger;
            out.set(failure, variance, variance * (2 * failure - 1));
            // Math.log is an intrinsic and log1p is not; the series covers the range in which that would cost digits.
            return Math.min(x, 0) + (tail < 1e-5 ? -tail * (1 - tail * (0.5 - tail / 3)) : Math.log(larger));
        }

        @Override
        double inverse(double x) {
            return 1 / (1 + Math.exp(-x));
        }

        @Override
        double slope(double x) {
            double tail = Math.exp(-Math.abs(x));
            return tail / ((1 + tail) * (1 + tail));
        }

        @Override
        double information(double x) {
            return slope(x);
        }

        @Override
        double apply(double probability) {
            return Math.log(probability / (1 - probability));
        }
    },
    PROBIT {
        @Override
        double logSuccess(double x, Derivatives out) {
            double value = Special.logNormalCdf(x);
            double hazard = x < 0 ? 1 / MillsRatio.at(-x) : Math.exp(-0.5 * x * x - Special.LOG_ROOT_TWO_PI - value);
            double curvature = hazard * (x + hazard);
            out.set(hazard, curvature, hazard - curvature * (x + 2 * hazard));
            return value;
        }

        @Override
        double inverse(double x) {
            double tail = slope(x) * MillsRatio.at(Math.abs(x));
            return x < 0 ? tail : 1 - tail;
        }

        @Override
        double slope(double x) {
            return Math.exp(-0.5 * x * x - Special.LOG_ROOT_TWO_PI);
        }

        @Override
        double apply(double probability) {
            return Special.normalQuantile(probability);
        }
    },
    CLOGLOG {
        @Override
        double logSuccess(double x, Derivatives out) {
            double rate = Math.exp(Math.min(x, 6.5));
            if (rate < 1e-5) {
                out.set(1 - rate / 2 + rate * rate / 12, rate / 2 - rate * rate / 6, rate / 2 - rate * rate / 3);
                return x - rate / 2 + rate * rate / 24;
            }
            double score = rate / Math.expm1(rate);
            double curvature = score * (rate + score - 1);
            out.set(score, curvature, score * rate - curvature * (rate + 2 * score - 1));
            return rate > 1 ? Math.log1p(-Math.exp(-rate)) : Math.log(-Math.expm1(-rate));
        }

        @Override
        double logFailure(double x, Derivatives out) {
            double rate = Math.exp(x);
            out.set(-rate, rate, rate);
            return -rate;
        }

        @Override
        double inverse(double x) {
            return -Math.expm1(-Math.exp(x));
        }

        @Override
        double slope(double x) {
            return Math.exp(x - Math.exp(x));
        }

        @Override
        double apply(double probability) {
            return Math.log(-Math.log1p(-probability));
        }
    },
    LOG {
        @Override
        double logSuccess(double x, Derivatives out) {
            out.set(1, 0, 0);
            return x < 0 ? x : Double.NEGATIVE_INFINITY;
        }

        @Override
        double logFailure(double x, Derivatives out) {
            double odds = 1 / Math.expm1(-x);
            out.set(-odds, odds * (1 + odds), odds * (1 + odds) * (1 + 2 * odds));
            return x < 0 ? -Math.log1p(odds) : Double.NEGATIVE_INFINITY;
        }

        @Override
        double inverse(double x) {
            return Math.exp(x);
        }

        @Override
        double slope(double x) {
            return Math.exp(x);
        }

        @Override
        double apply(double probability) {
            return Math.log(probability);
        }
    },
    IDENTITY {
        @Override
        double logSuccess(double x, Derivatives out) {
            out.set(1 / x, 1 / (x * x), -2 / (x * x * x));
            return x > 0 && x < 1 ? Math.log(x) : Double.NEGATIVE_INFINITY;
        }

        @Override
        double logFailure(double x, Derivatives out) {
            double rest = 1 - x;
            out.set(-1 / rest, 1 / (rest * rest), 2 / (rest * rest * rest));
            return x > 0 && x < 1 ? Math.log1p(-x) : Double.NEGATIVE_INFINITY;
        }

        @Override
        double inverse(double x) {
            return x;
        }

        @Override
        double slope(double x) {
            return 1;
        }

        @Override
        double apply(double probability) {
            return probability;
        }
    },
    /** F(x) = 1/2 + atan(x) / pi, the Cauchy distribution. Its logarithm is not concave in the lower tail. */
    CAUCHIT {
        @Override
        double logSuccess(double x, Derivatives out) {
            double tail = inverse(-Math.abs(x));
            double hazard = slope(x) / (x < 0 ? tail : 1 - tail);
            // With h = F'/F and g = F''/F', h' = h (g - h) and g' = g^2 - 2 / (1 + x^2).
            double bend = -2 * x / (1 + x * x);
            double curvature = hazard * (hazard - bend);
            out.set(hazard, curvature, curvature * (bend - 2 * hazard) - hazard * (bend * bend - 2 / (1 + x * x)));
            return x < 0 ? Math.log(tail) : Math.log1p(-tail);
        }

        @Override
        double inverse(double x) {
            return Math.atan2(1, -x) / Math.PI;
        }

        @Override
        double slope(double x) {
            return 1 / (Math.PI * (1 + x * x));
        }

        @Override
        double information(double x) {
            return slope(x) / inverse(x) * slope(x) / inverse(-x);
        }

        @Override
        double apply(double probability) {
            return Math.tan(Math.PI * (probability - 0.5));
        }
    };

    static ProbabilityLink named(String name) {
        return valueOf(name.toUpperCase(Locale.ROOT));
    }

    /** log F(x). */
    abstract double logSuccess(double x, Derivatives out);

    /** log(1 - F(x)). This default suits a symmetric F. */
    double logFailure(double x, Derivatives out) {
        double value = logSuccess(-x, out);
        out.set(-out.score(), out.curvature(), -out.curvatureSlope());
        return value;
    }

    /** F(x). */
    abstract double inverse(double x);

    /** F'(x). */
    abstract double slope(double x);

    /** F''(x). */
    double curvature(double x) {
        return slope(x)
                * switch (this) {
                    case LOGIT -> 1 - 2 * inverse(x);
                    case PROBIT -> -x;
                    case CLOGLOG -> 1 - Math.exp(Math.min(x, 700));
                    case LOG -> 1;
                    case IDENTITY -> 0;
                    case CAUCHIT -> -2 * x / (1 + x * x);
                };
    }

    /** F, and NaN where that is no probability. */
    double probability(double x) {
        return (this == LOG && x > 0) || (this == IDENTITY && (x < 0 || x > 1)) ? Double.NaN : inverse(x);
    }

    /** The expected curvature of one trial, F'^2 / (F (1 - F)). */
    double information(double x) {
        Derivatives derivatives = new Derivatives();
        logSuccess(x, derivatives);
        double successScore = derivatives.score();
        logFailure(Math.min(x, 700), derivatives);
        return -successScore * derivatives.score();
    }

    /** The x at which F is the probability. */
    abstract double apply(double probability);
}
