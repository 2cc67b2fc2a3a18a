/** The immutable results of a fit. */
@NullMarked
package dev.dusky.fit;

import org.jspecify.annotations.NullMarked;
