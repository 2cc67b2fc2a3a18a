/** Runs many fits on Apache Spark. */
@NullMarked
package dev.dusky.spark;

import org.jspecify.annotations.NullMarked;
