/** Looks in a working model for signs of another maximum. */
@NullMarked
package dev.dusky.numerics.screen;

import org.jspecify.annotations.NullMarked;
