/** The method ep. */
@NullMarked
package dev.dusky.ep;

import org.jspecify.annotations.NullMarked;
