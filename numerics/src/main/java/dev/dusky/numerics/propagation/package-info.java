/** Expectation propagation, with one normal site for each row. */
@NullMarked
package dev.dusky.numerics.propagation;

import org.jspecify.annotations.NullMarked;
