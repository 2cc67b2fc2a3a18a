package dev.dusky.numerics.profile;

import dev.dusky.fit.Capability;
import dev.dusky.numerics.optimise.Evaluation;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Marks a fit whose variances, one for each random term, maximise a criterion that has no other parameter.
 *
 * @param at the criterion with its derivatives, on the scale of a log-likelihood; null where it is undefined
 * @param quick whether the curves of all profiles take no more than seconds
 */
public record VarianceCriterion(Function<double[], @Nullable Evaluation> at, boolean quick) implements Capability {}
