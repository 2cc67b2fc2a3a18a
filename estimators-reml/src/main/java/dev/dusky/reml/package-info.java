/** Restricted maximum likelihood. */
@NullMarked
package dev.dusky.reml;

import org.jspecify.annotations.NullMarked;
