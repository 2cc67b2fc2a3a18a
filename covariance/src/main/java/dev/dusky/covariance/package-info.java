/** The built-in covariance structures. Not part of the API: they are chosen by name. */
@NullMarked
package dev.dusky.covariance;

import org.jspecify.annotations.NullMarked;
