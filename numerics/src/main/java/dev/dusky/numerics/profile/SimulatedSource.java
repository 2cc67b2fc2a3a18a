package dev.dusky.numerics.profile;

import dev.dusky.fit.Capability;
import dev.dusky.numerics.mode.Workspace;
import java.util.function.Function;

/**
 * Marks a fit whose likelihood can be simulated again, for profiles.
 *
 * @param surface makes the likelihood in a workspace
 * @param quick whether the curves of all profiles take no more than seconds
 */
public record SimulatedSource(Function<Workspace, SimulatedSurface> surface, boolean quick) implements Capability {}
