/** SPSS system files. */
@NullMarked
package dev.dusky.formats.spss;

import org.jspecify.annotations.NullMarked;
