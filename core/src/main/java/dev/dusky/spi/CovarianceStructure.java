package dev.dusky.spi;

import dev.dusky.design.TermColumns;
import java.util.Optional;
import java.util.Set;

/**
 * A pattern for the covariance of one level's coefficients. Its name wraps a term in a formula, as in {@code
 * diag(x|g)}; a bare term takes the structure named {@value #DEFAULT}. A known correlation among the levels is a {@link
 * dev.dusky.design.Relationship}, and combines with any structure.
 */
public interface CovarianceStructure extends Provider {
    /** The name of the structure of a term that has no wrapper. */
    String DEFAULT = "us";

    /** The names of the formulas that may follow the term, as ar does in {@code mcd(x|g, ar = ~ lag)}. */
    default Set<String> arguments() {
        return Set.of();
    }

    /** The name of the one number that may follow the term, with or without it, as d does in {@code rr(x|g, 2)}. */
    default Optional<String> numberArgument() {
        return Optional.empty();
    }

    /**
     * Whether a coefficient's place among the others matters, as a lag does. A factor in the term then keeps the levels
     * that have no data, and their columns are zero.
     */
    default boolean isOrdered() {
        return false;
    }

    /**
     * Binds the structure to a term.
     *
     * @throws dev.dusky.InputException if the structure does not suit the term
     */
    TermCovariance bind(TermColumns columns);

    /**
     * Whether its {@link #kernel} measures Euclidean distance between coordinates. If not, the distance is the lag
     * between ordered occasions.
     */
    default boolean takesCoordinates() {
        return false;
    }

    /**
     * The structure as one variance times a correlation by distance; empty if it has no such form.
     *
     * @throws dev.dusky.InputException if it does not suit such places
     */
    default Optional<Kernel> kernel(Kernel.Extent extent) {
        return Optional.empty();
    }
}
