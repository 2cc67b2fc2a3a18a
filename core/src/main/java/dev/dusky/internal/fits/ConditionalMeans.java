package dev.dusky.internal.fits;

import dev.dusky.data.Column;
import dev.dusky.fit.Capability;

/** Each row's predicted mean given its random effects, from a method whose effects are not on the link scale. */
public record ConditionalMeans(Column means) implements Capability {}
