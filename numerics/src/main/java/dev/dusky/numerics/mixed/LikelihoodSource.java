package dev.dusky.numerics.mixed;

import dev.dusky.fit.Capability;
import dev.dusky.numerics.laplace.Refinement;
import org.jspecify.annotations.Nullable;

/** Marks a fit whose likelihood can be evaluated again, for profiles. */
public interface LikelihoodSource extends Capability {
    /** What turns the Laplace approximation in a workspace into the fit's likelihood; null if nothing is needed. */
    @Nullable
    Refinement refinement(Workspace workspace);
}
