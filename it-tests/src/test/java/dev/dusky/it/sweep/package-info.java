/** Misspecified data, and a judge of their maxima that shares no code with Dusky. */
package dev.dusky.it.sweep;
