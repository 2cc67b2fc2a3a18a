package dev.dusky.inference;

import java.util.Optional;

/** That some combinations of the fixed effects are zero. */
interface Hypothesis {
    int freedom();

    /**
     * Uncorrelated contrasts of variance one, whose squares sum to the statistic; empty if the covariance is singular.
     *
     * @param root F, for which F F' is the covariance; it keeps twice as many digits of a near-singular one
     */
    Optional<double[][]> contrasts(double[][] root);
}
