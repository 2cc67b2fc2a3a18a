/**
 * Maximum likelihood with each connected block's effects integrated out by importance sampling at quasi-random points,
 * after Chen, Fei and Pan (2015).
 */
@NullMarked
package dev.dusky.qmc;

import org.jspecify.annotations.NullMarked;
