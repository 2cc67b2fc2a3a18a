/** The Laplace approximation: a method in its own right, and where the exact methods start. */
@NullMarked
package dev.dusky.numerics.laplace;

import org.jspecify.annotations.NullMarked;
