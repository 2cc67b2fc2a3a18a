/** What the engine needs of a partial likelihood to fit many frailties. */
@NullMarked
package dev.dusky.internal.survival;

import org.jspecify.annotations.NullMarked;
