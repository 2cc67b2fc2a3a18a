package dev.dusky.internal.fits;

import dev.dusky.fit.Capability;
import java.util.List;

/**
 * For a fit on a marginal scale, the coefficients on the conditional link scale that give the same means.
 *
 * @param coefficients one for each column of X
 */
public record ConditionalEffects(List<Double> coefficients) implements Capability {}
