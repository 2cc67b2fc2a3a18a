/** For the authors of methods: the Laplace approximation of a design, and the optimiser that Dusky's methods use. */
@NullMarked
package dev.dusky.engine;

import org.jspecify.annotations.NullMarked;
