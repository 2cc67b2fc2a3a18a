/** The three services found by {@link java.util.ServiceLoader}: models, covariance structures and estimators. */
@NullMarked
package dev.dusky.spi;

import org.jspecify.annotations.NullMarked;
