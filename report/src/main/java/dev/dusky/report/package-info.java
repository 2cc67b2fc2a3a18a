/** Writes a fit, a comparison or a table as text, JSON, CSV or an HTML page: see {@link dev.dusky.report.Report}. */
@NullMarked
package dev.dusky.report;

import org.jspecify.annotations.NullMarked;
