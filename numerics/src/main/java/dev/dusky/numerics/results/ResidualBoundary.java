package dev.dusky.numerics.results;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.fit.Warning;

/**
 * A residual variance of zero. Where the effects can reproduce every response, the likelihood may be greatest with no
 * residual at all. The equations need one, so a fit stops where a negligible share of it is left.
 */
public final class ResidualBoundary {
    /**
     * The share of the rows' degrees of freedom at which a linear model stops. The estimates are as near their limits.
     */
    public static final double LINEAR_SHARE = 1e-6;

    /** The same for other families, whose densities lose their digits sooner. */
    public static final double SHARE = 1e-4;

    /**
     * A residual variance this far below the response's own is rounding error. With more rows than effects, the
     * likelihood is then on its way to infinity.
     */
    public static final double EXACT_FIT = 1e-12;

    /** Why such a fit has not converged. */
    public static final String UNBOUNDED =
            "the effects reproduce the response, which leaves no residual variance and the likelihood no maximum";

    private ResidualBoundary() {}

    public static Warning warning() {
        return new Warning(
                "singular",
                "The residual variance is estimated as zero: the random effects account for all the variation. This "
                        + "is an estimate on the boundary, not a failure.");
    }

    /** Rounding error in the predictor is all that an exact fit leaves. */
    public static void requireResidual(Design design, double residualSquares, double fittedSquares) {
        if (residualSquares <= 1e-27 * fittedSquares) {
            throw new InputException(
                    Code.NOT_ESTIMABLE,
                    "The fixed effects reproduce the response '"
                            + design.response().label() + "' exactly, which leaves no variance to estimate.");
        }
    }
}
