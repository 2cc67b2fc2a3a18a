/** A fit as the rows of a tidy table. */
@NullMarked
package dev.dusky.internal.tidy;

import org.jspecify.annotations.NullMarked;
