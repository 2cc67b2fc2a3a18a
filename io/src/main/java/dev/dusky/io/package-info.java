/** Reads tables from files. */
@NullMarked
package dev.dusky.io;

import org.jspecify.annotations.NullMarked;
