/** Writes results as text, JSON and CSV. Not part of the Java API. */
@NullMarked
package dev.dusky.report.format;

import org.jspecify.annotations.NullMarked;
