/** The search for the highest of a likelihood's maxima. */
@NullMarked
package dev.dusky.numerics.search;

import org.jspecify.annotations.NullMarked;
