/** The likelihood of a linear mixed model, whether it is the real model or a working one. */
@NullMarked
package dev.dusky.numerics.normal;

import org.jspecify.annotations.NullMarked;
