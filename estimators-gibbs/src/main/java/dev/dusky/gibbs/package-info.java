/** The Bayesian fit of Zeger and Karim (1991), by a Gibbs sampler with two blocks. */
@NullMarked
package dev.dusky.gibbs;

import org.jspecify.annotations.NullMarked;
