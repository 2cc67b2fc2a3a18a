/** Rules for integrating over random effects. */
@NullMarked
package dev.dusky.numerics.quadrature;

import org.jspecify.annotations.NullMarked;
