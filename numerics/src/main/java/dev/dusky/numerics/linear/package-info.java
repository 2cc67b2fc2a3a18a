/** Dense and sparse Cholesky factorisation, ordering, and the threads they run on. */
@NullMarked
package dev.dusky.numerics.linear;

import org.jspecify.annotations.NullMarked;
