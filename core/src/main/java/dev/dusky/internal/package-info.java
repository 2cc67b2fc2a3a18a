/** Helpers shared among Dusky's own modules. Not part of the API. */
@NullMarked
package dev.dusky.internal;

import org.jspecify.annotations.NullMarked;
