/** Maximisation of smooth functions that give their exact gradient. */
@NullMarked
package dev.dusky.numerics.optimise;

import org.jspecify.annotations.NullMarked;
