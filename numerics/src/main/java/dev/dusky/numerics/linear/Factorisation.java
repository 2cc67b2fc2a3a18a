package dev.dusky.numerics.linear;

import java.util.Optional;

/**
 * What mixed models need of symmetric matrices that share one pattern. The pattern is a list of entries; those above
 * the diagonal are ignored on input and filled on output. One instance serves one thread.
 */
public sealed interface Factorisation permits SparseCholesky, SchurCholesky, WhitenedCholesky, IterativeSolver {
    /** Takes a new matrix. Returns -1, or a row at which it proved not to be positive definite. */
    int factor(double[] entries);
    /** Returns the solution as a new array. */
    double[] solve(double[] side);

    double logDeterminant();
    /** The inverse's value at each entry of the pattern. */
    double[] inverse();

    /** The factorisation that does the work; empty if nothing is factored. */
    default Optional<SparseCholesky> cholesky() {
        return this instanceof SparseCholesky direct ? Optional.of(direct) : Optional.empty();
    }
}
