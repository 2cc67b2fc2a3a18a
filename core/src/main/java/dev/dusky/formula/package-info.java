/** Parses formulas and turns them into designs. Not part of the API. */
@NullMarked
package dev.dusky.formula;

import org.jspecify.annotations.NullMarked;
