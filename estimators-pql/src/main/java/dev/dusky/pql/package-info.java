/**
 * The methods of Schall (1991) and McGilchrist (1994), which fit a linear mixed model to the likelihood's quadratic
 * expansion.
 */
@NullMarked
package dev.dusky.pql;

import org.jspecify.annotations.NullMarked;
