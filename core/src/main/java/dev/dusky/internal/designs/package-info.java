/** Questions about a design that several modules ask. */
@NullMarked
package dev.dusky.internal.designs;

import org.jspecify.annotations.NullMarked;
