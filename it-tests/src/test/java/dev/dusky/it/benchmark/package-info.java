/** Times Dusky beside its peers; benchmarks/run starts it. */
@NullMarked
package dev.dusky.it.benchmark;

import org.jspecify.annotations.NullMarked;
