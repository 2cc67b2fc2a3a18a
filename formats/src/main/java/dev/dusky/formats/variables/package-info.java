/** Types a file's variables as columns, alike for all formats. */
@NullMarked
package dev.dusky.formats.variables;

import org.jspecify.annotations.NullMarked;
