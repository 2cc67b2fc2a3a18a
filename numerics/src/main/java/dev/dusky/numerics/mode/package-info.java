/** The likelihood given the effects, its mode, and the working linear model there. */
@NullMarked
package dev.dusky.numerics.mode;

import org.jspecify.annotations.NullMarked;
