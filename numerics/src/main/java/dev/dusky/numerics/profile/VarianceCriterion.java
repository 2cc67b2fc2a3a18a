package dev.dusky.numerics.profile;

import dev.dusky.fit.Capability;
import dev.dusky.numerics.optimise.Evaluation;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Marks a fit whose variances, one for each random term, maximise a criterion that has no other parameter.
 *
 * @param at the criterion with its derivatives, on the scale of a log-likelihood; null where it is undefined
 * @param quick whether the curves of all profiles take no more than seconds
 * @param doubt a sentence that says why these data's intervals may miss their level; empty if there is no sign of it
 */
public record VarianceCriterion(
        Function<double[], @Nullable Evaluation> at, boolean quick, Supplier<Optional<String>> doubt)
        implements Capability {}
