/** Makes the HTML page: Java lays it out, and templates write all of its markup. Not part of the Java API. */
@NullMarked
package dev.dusky.report.html;

import org.jspecify.annotations.NullMarked;
