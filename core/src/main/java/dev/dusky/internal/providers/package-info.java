/** Finds providers by name. */
@NullMarked
package dev.dusky.internal.providers;

import org.jspecify.annotations.NullMarked;
