/**
 * Intervals, tests, means, predictions and simulation from a fit. What cannot be asked of a fit raises an {@link
 * dev.dusky.InputException} that says why.
 */
@NullMarked
package dev.dusky.inference;

import org.jspecify.annotations.NullMarked;
