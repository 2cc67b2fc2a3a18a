package dev.dusky.internal.providers;

import dev.dusky.spi.Estimator;

/** An estimator that has no method of its own: its fits are another's, and carry that one's name. */
public interface MethodChoice extends Estimator {}
