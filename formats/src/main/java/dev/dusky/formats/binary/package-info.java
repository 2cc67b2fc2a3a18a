/** Reads bytes that cannot be trusted. */
@NullMarked
package dev.dusky.formats.binary;

import org.jspecify.annotations.NullMarked;
