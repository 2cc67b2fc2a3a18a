/** The methods mcml and exact. */
@NullMarked
package dev.dusky.mcml;

import org.jspecify.annotations.NullMarked;
