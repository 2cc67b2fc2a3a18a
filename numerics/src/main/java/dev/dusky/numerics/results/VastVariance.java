package dev.dusky.numerics.results;

import dev.dusky.fit.Warning;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.mode.Workspace;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Effects that all but decide the outcomes leave a likelihood that levels off as they and the fixed effects grow
 * together. A climb stops somewhere on that plateau, and looks converged.
 */
final class VastVariance {
    /** In large effects. */
    private static final double VAST = 3;
    /** Beyond this size a smaller error is already a sign. */
    private static final double CERTAIN = 10;
    /** With fewer levels even a variance of known effects has so large an error. */
    private static final int FEWEST_LEVELS = 5;

    private VastVariance() {}

    static Optional<Warning> warning(
            Workspace workspace, TermBlock term, double size, double[][] covariance, double[][] errors) {
        double large = size / workspace.design.likelihood().predictorScale();
        double roughness = large > CERTAIN ? 0.5 : 1;
        boolean isVast = large > VAST
                && term.levelCount >= FEWEST_LEVELS
                && !PredictorsLikelihood.isLinearNormal(workspace.design)
                && IntStream.range(0, errors.length).allMatch(j -> errors[j][j] > roughness * covariance[j][j]);
        return isVast
                ? Optional.of(new Warning(
                        "vast-variance",
                        "The variance of '" + term.term.group() + "' is very large and poorly determined."
                                + " The likelihood may rise without end as the effects grow, so do not trust the"
                                + " sizes of the estimates or their standard errors. A prior, as in the method gibbs,"
                                + " bounds them."))
                : Optional.empty();
    }
}
