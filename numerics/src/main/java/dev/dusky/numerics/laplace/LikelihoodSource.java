package dev.dusky.numerics.laplace;

import dev.dusky.fit.Capability;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.Workspace;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Marks a fit whose likelihood can be evaluated again, for profiles.
 *
 * @param likelihood makes the fit's likelihood in a workspace
 * @param maxima those of the unrestricted likelihood, the highest first
 */
public record LikelihoodSource(Function<Workspace, MarginalLikelihood> likelihood, Supplier<List<Maximum>> maxima)
        implements Capability {
    /** A point in the terms of the Laplace likelihood. */
    public record Maximum(Effects effects, double[] theta) {}
}
