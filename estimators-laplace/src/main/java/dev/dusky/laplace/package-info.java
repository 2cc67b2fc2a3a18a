/** Maximum likelihood with the random effects integrated out about their mode. */
@NullMarked
package dev.dusky.laplace;

import org.jspecify.annotations.NullMarked;
