package dev.dusky.qmc;

import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.Warning;
import dev.dusky.numerics.profile.SimulatedSurface;
import java.util.Locale;

/**
 * Says what a fit's Monte Carlo error leaves usable. The estimates' errors do not grow with the number of effects as
 * the log-likelihood's does, so they are often accurate where it is not.
 *
 * @param dimension the most effects in one block
 * @param pointsGiven whether the user fixed the number of points, and so asked for no particular accuracy
 */
record Accuracy(QmcFit.Result result, int dimension, double tolerance, boolean pointsGiven) {

    /** With less than this share of the points effective, and few of them, the replicates understate the error. */
    private static final double DEGENERATE = 0.01;

    private static final int FEW_POINTS = 1000;

    /** In standard errors. */
    private static final double UNSETTLED = 0.5;

    /** A loss of this share of the log-likelihood, and 10 more, is beyond any error of a fit with few points. */
    private static final double LOST = 0.1;

    /** A standard error with a larger share of Monte Carlo error is warned of. */
    private static final double ROUGH_ERRORS = 0.05;

    /** Adds the warnings, given the log-likelihood that the fit had reached with few points. */
    void report(FitBuilder fit, double roughValue) {
        boolean degenerate = isDegenerate(result.evaluated(), result.points());
        boolean accurate = !degenerate && result.estimateError() <= Math.max(tolerance, SimulatedSurface.ACCURATE);
        if (degenerate || !(result.worstError() <= tolerance)) {
            fit.warning(new Warning("monte-carlo-error", message(accurate, degenerate)));
        }
        if (accurate && result.informationError() / 2 > ROUGH_ERRORS) {
            fit.warning(new Warning(
                    "monte-carlo-error",
                    String.format(
                            Locale.ROOT,
                            "Some standard errors have a Monte Carlo error of about %.0f%%. A smaller tolerance, or"
                                    + " more points, lessens it.",
                            50 * result.informationError())));
        }
        if (result.value() < roughValue - 10 - LOST * Math.abs(roughValue)) {
            fit.notConverged("its steps lost the maximum, as they do where a variance runs to infinity");
        } else if (!accurate && !pointsGiven) {
            fit.notConverged("the Monte Carlo error is too large; raise max-points, or use the method mcml");
        } else if (accurate && result.stepLength() > UNSETTLED) {
            fit.notConverged("its Newton steps did not settle");
        }
    }

    /** Whether a few points carry nearly all the weight of some block. */
    static boolean isDegenerate(SimulatedLikelihood.State state, int points) {
        double effectiveShare = state.blocks().stream()
                .mapToDouble(BlockIntegral::effectiveShare)
                .min()
                .orElseThrow();
        return effectiveShare < DEGENERATE && effectiveShare * points < FEW_POINTS;
    }

    private String message(boolean accurate, boolean degenerate) {
        String setting =
                String.format(Locale.ROOT, "with %d points in blocks of up to %d effects", result.points(), dimension);
        if (accurate) {
            return String.format(
                    Locale.ROOT,
                    "The estimates are accurate, though the tolerance of %.2g was not met: %s, their Monte "
                            + "Carlo errors are at most %.2g standard errors. The log-likelihood's is %.2g%s.",
                    tolerance,
                    setting,
                    result.estimateError(),
                    result.valueError(),
                    result.valueError() > tolerance ? "; allow for it in AIC and tests" : "");
        }
        return String.format(
                Locale.ROOT,
                "These are not the exact estimates: %s, their Monte Carlo errors reach %.2g standard errors, and the "
                        + "log-likelihood's is %.2g%s.",
                setting,
                result.estimateError(),
                result.valueError(),
                degenerate ? "; a few points carry nearly all the weight, so even that is understated" : "");
    }
}
