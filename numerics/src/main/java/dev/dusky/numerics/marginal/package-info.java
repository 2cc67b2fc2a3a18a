/** What the methods that use only two moments share. */
@NullMarked
package dev.dusky.numerics.marginal;

import org.jspecify.annotations.NullMarked;
