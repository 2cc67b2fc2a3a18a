/** One suite for each service. A test class extends a suite and returns its provider. */
@NullMarked
package dev.dusky.contracts;

import org.jspecify.annotations.NullMarked;
