/** SAS data sets and transport files. */
@NullMarked
package dev.dusky.formats.sas;

import org.jspecify.annotations.NullMarked;
