/** Correlated and unequal residuals of a linear normal model: where the rows lie, and how they covary. */
@NullMarked
package dev.dusky.internal.residual;

import org.jspecify.annotations.NullMarked;
