/** Stata data sets. */
@NullMarked
package dev.dusky.formats.stata;

import org.jspecify.annotations.NullMarked;
