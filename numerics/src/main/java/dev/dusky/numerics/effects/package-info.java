/**
 * The mixed-model equations in spherical effects: b = L u, with u standard normal, and H = L'Z'BZL + Q, where B is the
 * likelihood's curvature and Q the precision of u.
 */
@NullMarked
package dev.dusky.numerics.effects;

import org.jspecify.annotations.NullMarked;
