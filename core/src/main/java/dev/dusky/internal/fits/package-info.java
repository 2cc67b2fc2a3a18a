/** The parts of a fit that pass between Dusky's own modules. */
@NullMarked
package dev.dusky.internal.fits;

import org.jspecify.annotations.NullMarked;
