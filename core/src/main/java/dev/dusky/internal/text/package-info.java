/** Reads and words numbers and names. */
@NullMarked
package dev.dusky.internal.text;

import org.jspecify.annotations.NullMarked;
