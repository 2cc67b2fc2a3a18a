package dev.dusky.numerics.search;

import dev.dusky.fit.Estimate;
import dev.dusky.fit.Warning;
import dev.dusky.internal.text.Names;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a search found.
 *
 * @param others the other maxima, the highest first, and any failed climb that rose above the best
 * @param artefact the highest point that is above the best only because an approximation fails there
 * @param groups that of each random term
 * @param conflicted the groups within which some covariate's slope differs from its slope between them
 */
public record Maxima<R>(
        Summit<R> best,
        List<Summit<R>> others,
        Optional<Summit<R>> artefact,
        List<String> groups,
        Set<String> conflicted) {
    /** A maximum within this of the best lies in a 99.5% likelihood interval, so the data do not rule it out. */
    private static final double CLOSE = 4;

    /** Covariances that differ by less than this share are too alike to be worth a warning. */
    private static final double ALIKE = 0.05;

    /** The maxima that converged, the best first. */
    public List<R> all() {
        return Stream.concat(Stream.of(best), others.stream().filter(Summit::converged))
                .map(Summit::result)
                .toList();
    }

    /** The warning of a maximum that is close, or that differing slopes make. */
    public Optional<Warning> warning(Function<R, Sketch> sketches) {
        return others.stream()
                .filter(other -> best.converged())
                .flatMap(other ->
                        describe(other, sketches.apply(best.result()), sketches.apply(other.result())).stream())
                .findFirst()
                .map(message -> new Warning("several-maxima", message));
    }

    /** The warning of a higher point that was passed over. */
    public Optional<Warning> artefactWarning(Function<R, Sketch> sketches) {
        return artefact.map(far -> {
            Sketch there = sketches.apply(far.result());
            int term = largest(groups.size(), there::variance);
            return new Warning(
                    "spurious-maximum",
                    "The Laplace approximation is " + rounded(far.value() - best.value()) + " higher at a variance of "
                            + rounded(there.variance(term)) + " for '" + groups.get(term)
                            + "', but only because it fails there: the likelihood itself is lower. That "
                            + "point was passed over, though other programs may report it.");
        });
    }

    private Optional<String> describe(Summit<R> other, Sketch here, Sketch there) {
        double gap = best.value() - other.value();
        int term = largest(groups.size(), t -> here.distance(there, t));
        int slope = largest(here.slopes().size(), j -> here.shift(there, j));
        if (IntStream.range(0, groups.size()).allMatch(t -> here.distance(there, t) <= ALIKE * here.variance(t))) {
            // A mixture's maxima may differ in the fixed effects alone.
            return other.converged() && gap <= CLOSE && slope >= 0 && here.shift(there, slope) > 1
                    ? Optional.of("The likelihood has a second maximum, " + rounded(gap) + " lower, at which '"
                            + there.slopes().get(slope).name() + "' is "
                            + rounded(there.slopes().get(slope).estimate())
                            + ". The data support both, and standard errors describe only the higher.")
                    : Optional.empty();
        }
        String group = groups.get(term);
        String where = Math.abs(there.variance(term) - here.variance(term)) < here.distance(there, term) / 3
                ? "the effects of '" + group + "' are correlated in another way"
                : "the variance for '" + group + "' is " + rounded(there.variance(term)) + " and not "
                        + rounded(here.variance(term));
        if (!other.converged()) {
            return Optional.of("This is the highest maximum found, but elsewhere the likelihood rises " + rounded(-gap)
                    + " higher without reaching one; there " + where + ". Simplify the random terms, or choose a "
                    + "link that has no edge if this one has.");
        }
        String finding = "The likelihood has a second maximum, " + rounded(gap) + " lower, at which " + where;
        if (slope >= 0 && here.shift(there, slope) > 1 && conflicted.contains(group)) {
            Estimate moved = there.slopes().get(slope);
            return Optional.of(finding + ", and '" + moved.name() + "' is " + rounded(moved.estimate())
                    + ". Its slope within the levels of '" + group + "' differs from its slope between them, and one "
                    + "coefficient cannot be both. Centre it within groups, and add its group mean as a predictor.");
        }
        return gap > CLOSE
                ? Optional.empty()
                : Optional.of(finding + ". The data support both, and standard errors describe only the higher. "
                        + "Use profile intervals, look for outlying levels, or simplify the random terms; if a "
                        + "covariate varies mostly between groups, centre it within them and add its group mean.");
    }

    private static int largest(int count, IntToDoubleFunction measure) {
        return IntStream.range(0, count)
                .boxed()
                .max(Comparator.comparingDouble(measure::applyAsDouble))
                .orElse(-1);
    }

    private static String rounded(double value) {
        return Names.number(new BigDecimal(value, new MathContext(3)).doubleValue());
    }
}
