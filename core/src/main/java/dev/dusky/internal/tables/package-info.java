/** Builds tables. */
@NullMarked
package dev.dusky.internal.tables;

import org.jspecify.annotations.NullMarked;
