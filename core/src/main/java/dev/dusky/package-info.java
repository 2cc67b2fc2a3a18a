/** The entry point: describe an analysis with {@link dev.dusky.Dusky#formula}, then fit it to a table. */
@NullMarked
package dev.dusky;

import org.jspecify.annotations.NullMarked;
