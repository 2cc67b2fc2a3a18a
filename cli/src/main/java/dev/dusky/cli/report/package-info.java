/** Writes a fit or a comparison as one self-contained HTML page. Not part of the Java API. */
@NullMarked
package dev.dusky.cli.report;

import org.jspecify.annotations.NullMarked;
