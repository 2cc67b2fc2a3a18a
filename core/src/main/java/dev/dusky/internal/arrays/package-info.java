/** Arithmetic on plain arrays. */
@NullMarked
package dev.dusky.internal.arrays;

import org.jspecify.annotations.NullMarked;
