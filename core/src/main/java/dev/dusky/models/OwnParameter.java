package dev.dusky.models;

import dev.dusky.fit.Warning;
import dev.dusky.spi.Parameter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One of a family's own numbers, and the scale on which it is estimated. A number that is zero or infinite where the
 * family becomes a simpler one is estimated by a signed root, so that the limit is an ordinary point.
 *
 * @param label the name of the reported number
 * @param name the name of the estimated one
 * @param limit what to say of an estimate of zero
 * @param bound a second limit, which no finite estimate reaches
 */
record OwnParameter(
        String label,
        String name,
        Parameter.Role role,
        DoubleUnaryOperator toReport,
        DoubleUnaryOperator fromReport,
        @Nullable Warning limit,
        @Nullable Bound bound) {

    /** The reported number at which the estimate stops, and what to say if it does. */
    record Bound(double reported, Warning warning) {}

    /** A positive number, estimated by its logarithm. */
    static OwnParameter positive(String label) {
        return logarithm(label, Parameter.Role.SHAPE);
    }

    /** The multiplier of the variance, estimated by its logarithm. */
    static OwnParameter dispersion() {
        return logarithm("dispersion", Parameter.Role.DISPERSION);
    }

    /** A number that is zero at the limit. */
    static OwnParameter vanishing(String label, Warning limit) {
        return new OwnParameter(
                label, "sqrt(" + label + ")", Parameter.Role.SCALE, root -> root * root, Math::sqrt, limit, null);
    }

    /** A number that is infinite at the limit. */
    static OwnParameter diverging(String label, Warning limit) {
        return new OwnParameter(
                label,
                "1 / sqrt(" + label + ")",
                Parameter.Role.SCALE,
                root -> 1 / (root * root),
                reported -> 1 / Math.sqrt(reported),
                limit,
                null);
    }

    private static OwnParameter logarithm(String label, Parameter.Role role) {
        return new OwnParameter(
                label,
                "log " + label,
                role,
                Math::exp,
                reported -> reported > 0 ? Math.log(reported) : Double.NaN,
                null,
                null);
    }

    /** A root that may grow only until it is reported as this number. It is negated, since bounds are lower ones. */
    OwnParameter stoppingAt(double reported, Warning warning) {
        return new OwnParameter(
                label,
                "-" + name,
                role,
                toReport,
                number -> -fromReport.applyAsDouble(number),
                limit,
                new Bound(reported, warning));
    }

    /** What to say of an estimate; nothing unless it is at a limit. */
    Optional<Warning> warningAt(double estimate) {
        if (bound != null && Math.abs(estimate) >= -fromReport.applyAsDouble(bound.reported())) {
            return Optional.of(bound.warning());
        }
        // Where something else explains the same rows, the likelihood is too flat for a climb to end at zero exactly.
        return Math.abs(estimate) < 1e-5 ? Optional.ofNullable(limit) : Optional.empty();
    }

    /** The estimated values at which a family reports these numbers. */
    static Jet[] at(List<OwnParameter> own, Map<String, Double> reported) {
        return own.stream().map(each -> Jet.constant(each.from(reported))).toArray(Jet[]::new);
    }

    /** The estimated value; NaN if the number is missing or out of range. */
    double from(Map<String, Double> reported) {
        return fromReport.applyAsDouble(reported.getOrDefault(label, Double.NaN));
    }

    /** The parameter, starting where it is reported as this number. */
    Parameter startingAt(double reported) {
        Parameter parameter = Parameter.of(name, role, fromReport.applyAsDouble(reported));
        return bound == null ? parameter : parameter.atLeast(fromReport.applyAsDouble(bound.reported()));
    }
}
