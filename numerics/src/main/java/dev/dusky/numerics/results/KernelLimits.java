package dev.dusky.numerics.results;

import dev.dusky.fit.Warning;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.spi.Kernel;
import java.util.Optional;

/** What to say of a kernel whose shape has run to a limit, where it has no standard error. */
final class KernelLimits {
    /** Beyond this at the farthest distance, the data see only the start of the decay. */
    private static final double UNDECAYED = 0.98;

    private static final double NONE = 1e-3;

    private KernelLimits() {}

    /**
     * The warning, if one is called for.
     *
     * @param isHeld whether the likelihood leaves a parameter of the shape at a bound or without information
     */
    static Optional<Warning> warning(KernelCovariance covariance, double[] shape, boolean isHeld) {
        Kernel.Extent extent = covariance.places().extent();
        String finding;
        if (Math.abs(covariance.correlation(shape, extent.farthest())) > UNDECAYED) {
            finding = "the correlation hardly falls within a group, as when the range is infinite. The data cannot"
                    + " then tell the variance from the range, or the term from a random intercept or a trend";
        } else if (!isHeld) {
            return Optional.empty();
        } else if (Math.abs(covariance.correlation(shape, extent.nearest())) < NONE) {
            finding = "even neighbours are uncorrelated, as when the range is zero. The term then gives each place an"
                    + " independent effect";
        } else {
            finding = "a parameter of the kernel is at its limit, or the data tell nothing of it";
        }
        return Optional.of(new Warning(
                "kernel-limit",
                "In " + extent.label() + " " + finding + ". This is an estimate on the boundary, not a failure."));
    }
}
