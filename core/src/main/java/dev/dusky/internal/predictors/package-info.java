/** Zero inflation and dispersion formulas: the likelihood of a row that has several predictors, over any family. */
@NullMarked
package dev.dusky.internal.predictors;

import org.jspecify.annotations.NullMarked;
