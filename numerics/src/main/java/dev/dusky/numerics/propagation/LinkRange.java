package dev.dusky.numerics.propagation;

import dev.dusky.design.Design;
import java.util.function.DoubleUnaryOperator;

/**
 * The predictors at which a link is defined. A density may jump to zero at an end, which no trapezoid rule follows; so
 * near one, the predictor is a smooth function of the variable of integration that reaches the end only in the limit.
 */
record LinkRange(double lower, double upper) {
    /** In large effects; an end is nearer than this if there is one. */
    private static final double FAR = 1e3;

    /** In standard deviations; an end that is further off is not felt. */
    private static final double NEAR = 10;

    static LinkRange of(Design design) {
        DoubleUnaryOperator inverseLink = design.model().inverseLink(design.link());
        double inside = design.likelihood().startingPredictor(0);
        double reach = FAR * Math.max(design.likelihood().predictorScale(), Math.abs(inside));
        return new LinkRange(end(inverseLink, inside, inside - reach), end(inverseLink, inside, inside + reach));
    }

    private static double end(DoubleUnaryOperator inverseLink, double inside, double far) {
        if (!Double.isNaN(inverseLink.applyAsDouble(far))) {
            return Math.copySign(Double.POSITIVE_INFINITY, far - inside);
        }
        double in = inside;
        double out = far;
        for (int halving = 0; halving < 100; halving++) {
            double middle = (in + out) / 2;
            boolean isDefined = !Double.isNaN(inverseLink.applyAsDouble(middle));
            in = isDefined ? middle : in;
            out = isDefined ? out : middle;
        }
        return in;
    }

    boolean isNear(double centre, double deviation) {
        return Math.min(centre - lower, upper - centre) < NEAR * deviation;
    }

    /** The variable itself, but for a bend of this width at each end. */
    double predictor(double variable, double width) {
        return Math.max(lower, Math.min(upper, variable))
                + width * (bend((lower - variable) / width) - bend((variable - upper) / width));
    }

    /** The derivative of the predictor in the variable. */
    double slope(double variable, double width) {
        double above = (variable - lower) / width;
        double below = (upper - variable) / width;
        return -Math.expm1(-above - below) / ((1 + Math.exp(-above)) * (1 + Math.exp(-below)));
    }

    /** log(1 + exp(x)) less max(x, 0). */
    private static double bend(double x) {
        return Math.log1p(Math.exp(-Math.abs(x)));
    }
}
