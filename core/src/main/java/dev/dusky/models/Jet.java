package dev.dusky.models;

import dev.dusky.spi.Derivatives;
import org.apache.commons.math3.util.FastMath;

/**
 * A number with the derivatives that a density must give: three in the predictor, and those in one parameter of the
 * value and of the first two. Arithmetic carries them along by the chain rule, so a family states only its formula.
 * Commons Math's DerivativeStructure does so for any order, through index tables and an array for each number.
 */
record Jet(
        double value,
        double first,
        double second,
        double third,
        double valueShift,
        double firstShift,
        double secondShift) {
    static final Jet ZERO = constant(0);
    static final Jet IMPOSSIBLE = constant(Double.NEGATIVE_INFINITY);

    static Jet constant(double value) {
        return of(value, 0, 0, 0);
    }

    static Jet predictor(double value) {
        return of(value, 1, 0, 0);
    }

    /** The parameter in which the shifts are taken. */
    static Jet parameter(double value) {
        return new Jet(value, 0, 0, 0, 1, 0, 0);
    }

    /** A function of the predictor alone. */
    static Jet of(double value, double first, double second, double third) {
        return new Jet(value, first, second, third, 0, 0, 0);
    }

    static Jet of(double value, Derivatives derivatives) {
        return of(value, derivatives.score(), -derivatives.curvature(), -derivatives.curvatureSlope());
    }

    Jet plus(double term) {
        return new Jet(value + term, first, second, third, valueShift, firstShift, secondShift);
    }

    Jet plus(Jet term) {
        return new Jet(
                value + term.value,
                first + term.first,
                second + term.second,
                third + term.third,
                valueShift + term.valueShift,
                firstShift + term.firstShift,
                secondShift + term.secondShift);
    }

    Jet minus(Jet term) {
        return plus(term.times(-1));
    }

    Jet times(double factor) {
        return new Jet(
                factor * value,
                factor * first,
                factor * second,
                factor * third,
                factor * valueShift,
                factor * firstShift,
                factor * secondShift);
    }

    Jet times(Jet by) {
        return new Jet(
                value * by.value,
                first * by.value + value * by.first,
                second * by.value + 2 * first * by.first + value * by.second,
                third * by.value + 3 * (second * by.first + first * by.second) + value * by.third,
                valueShift * by.value + value * by.valueShift,
                firstShift * by.value + first * by.valueShift + valueShift * by.first + value * by.firstShift,
                secondShift * by.value
                        + second * by.valueShift
                        + 2 * (firstShift * by.first + first * by.firstShift)
                        + valueShift * by.second
                        + value * by.secondShift);
    }

    Jet over(Jet divisor) {
        return times(divisor.inverse());
    }

    Jet squared() {
        return times(this);
    }

    Jet inverse() {
        double inverse = 1 / value;
        return times(inverse).through(1, -1, 2, -6).times(inverse);
    }

    Jet sqrt() {
        return times(1 / value).through(1, 0.5, -0.25, 0.375).times(Math.sqrt(value));
    }

    Jet exp() {
        double exp = Math.exp(value);
        return through(exp, exp, exp, exp);
    }

    Jet expm1() {
        double exp = Math.exp(value);
        return through(Math.abs(value) > 0.5 ? exp - 1 : FastMath.expm1(value), exp, exp, exp);
    }

    Jet log() {
        // Scaled first, since the cube of a tiny number's inverse would overflow.
        return times(1 / value).through(Math.log(value), 1, -1, 2);
    }

    Jet log1p() {
        // Math.log is an intrinsic and log1p is not; the second term makes up for the rounding of the sum.
        double sum = 1 + value;
        return times(1 / sum).through(Math.log(sum) + (value - (sum - 1)) / sum, 1, -1, 2);
    }

    /** A function of this, from its value and three derivatives here (Faà di Bruno's formula). */
    Jet through(double f, double f1, double f2, double f3) {
        return new Jet(
                f,
                f1 * first,
                f2 * first * first + f1 * second,
                f3 * first * first * first + 3 * f2 * first * second + f1 * third,
                f1 * valueShift,
                f2 * first * valueShift + f1 * firstShift,
                f3 * first * first * valueShift
                        + f2 * (2 * first * firstShift + second * valueShift)
                        + f1 * secondShift);
    }

    /** Changes the variable: this has its derivatives in a number that is the given function of the predictor. */
    Jet in(Jet variable) {
        Jet main = variable.through(value, first, second, third);
        Jet shift = variable.through(valueShift, firstShift, secondShift, 0);
        return new Jet(value, main.first, main.second, main.third, valueShift, shift.first, shift.second);
    }
}
