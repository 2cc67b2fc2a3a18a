package dev.dusky.numerics.laplace;

import dev.dusky.fit.Capability;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.Workspace;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Marks a fit whose likelihood can be evaluated again, for profiles.
 *
 * @param refinement what turns the Laplace approximation in a workspace into the fit's likelihood; null if nothing is
 *     needed
 * @param maxima those of the unrestricted likelihood, the highest first
 */
public record LikelihoodSource(Function<Workspace, @Nullable Refinement> refinement, Supplier<List<Maximum>> maxima)
        implements Capability {
    /** A point in the terms of the Laplace likelihood. */
    public record Maximum(Effects effects, double[] theta) {}
}
