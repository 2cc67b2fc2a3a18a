/** Reads tables from files and databases, writes them as CSV, and saves fits. */
@NullMarked
package dev.dusky.io;

import org.jspecify.annotations.NullMarked;
