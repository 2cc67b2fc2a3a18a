package dev.dusky.inference;

import java.util.Locale;

/**
 * One check of a fit. A number that it lacks is NaN.
 *
 * @param subject the group, level, term or row that it concerns; empty for the whole model
 * @param expected the statistic's typical value if the model is true
 * @param note what the statistic is and what to try, or why the check does not apply
 */
public record Check(
        Kind kind, String subject, Result result, double statistic, double expected, double p, String note) {
    /** What is checked. More may be added. */
    public enum Kind {
        DISPERSION,
        ZEROS,
        UNIFORMITY,
        OUTLIERS,
        NORMAL_EFFECTS,
        INFLUENCE,
        PROPORTIONAL_HAZARDS,
        MARGINAL_R_SQUARED,
        CONDITIONAL_R_SQUARED;

        /** Its name in tables, such as {@code normal-effects}. */
        public String label() {
            return Check.label(this);
        }
    }

    /** How a check came out. */
    public enum Result {
        /** It found nothing, which with few data proves little. */
        PASSED,
        FLAGGED,
        /** A number that is neither good nor bad. */
        MEASURED,
        NOT_APPLICABLE;

        /** Its name in tables, such as {@code not-applicable}. */
        public String label() {
            return Check.label(this);
        }
    }

    static Check notApplicable(Kind kind, String subject, String reason) {
        return new Check(kind, subject, Result.NOT_APPLICABLE, Double.NaN, Double.NaN, Double.NaN, reason);
    }

    /** A test, with no note yet. */
    static Check tested(Kind kind, String subject, double statistic, double expected, double p) {
        return new Check(kind, subject, p <= Checks.LEVEL ? Result.FLAGGED : Result.PASSED, statistic, expected, p, "");
    }

    /** With a further sentence, unless the check does not apply. */
    Check noting(String sentence) {
        return result == Result.NOT_APPLICABLE
                ? this
                : new Check(kind, subject, result, statistic, expected, p, (note + " " + sentence).strip());
    }

    /** With a further sentence, if it is flagged. */
    Check advising(String sentence) {
        return result == Result.FLAGGED ? noting(sentence) : this;
    }

    private static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
