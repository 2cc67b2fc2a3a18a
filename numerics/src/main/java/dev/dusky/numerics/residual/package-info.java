/** The linear normal model with any residual covariance, and its small-sample inference. */
@NullMarked
package dev.dusky.numerics.residual;

import org.jspecify.annotations.NullMarked;
