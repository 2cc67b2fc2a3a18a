/** Linear normal models with a residual structure, and Kenward and Roger's inference for any linear normal model. */
@NullMarked
package dev.dusky.numerics.structured;

import org.jspecify.annotations.NullMarked;
