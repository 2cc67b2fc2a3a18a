/** The covariance of the residuals of a linear normal model. */
@NullMarked
package dev.dusky.numerics.residual;

import org.jspecify.annotations.NullMarked;
