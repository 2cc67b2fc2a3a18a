/** Turns the engine's parameters into a fit's, and back. */
@NullMarked
package dev.dusky.numerics.results;

import org.jspecify.annotations.NullMarked;
