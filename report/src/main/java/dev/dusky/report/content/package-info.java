/** What a report holds, and how its numbers are rounded, whatever the format. Not part of the Java API. */
@NullMarked
package dev.dusky.report.content;

import org.jspecify.annotations.NullMarked;
