/** The commands. Not part of the Java API. */
@NullMarked
package dev.dusky.cli;

import org.jspecify.annotations.NullMarked;
