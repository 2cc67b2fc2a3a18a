package dev.dusky.spi;

import dev.dusky.design.TermColumns;

/**
 * A pattern for the covariance of one level's coefficients. Its name wraps a term in a formula, as in {@code
 * diag(x|g)}; a bare term takes the structure named {@value #DEFAULT}. A known correlation among the levels is a {@link
 * Relationship}, and combines with any structure.
 */
public interface CovarianceStructure extends Provider {
    /** The name of the structure of a term that has no wrapper. */
    String DEFAULT = "us";

    /**
     * Binds the structure to a term.
     *
     * @throws InputException if the structure does not suit the term
     */
    TermCovariance bind(TermColumns columns);
}
