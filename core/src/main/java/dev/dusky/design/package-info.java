/**
 * A formula applied to a table: everything an estimator needs. Only Dusky implements these interfaces, so they may gain
 * methods.
 */
@NullMarked
package dev.dusky.design;

import org.jspecify.annotations.NullMarked;
