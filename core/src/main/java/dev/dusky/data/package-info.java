/** Immutable tables of numeric and categorical columns. */
@NullMarked
package dev.dusky.data;

import org.jspecify.annotations.NullMarked;
