/** Parquet files. */
@NullMarked
package dev.dusky.formats.parquet;

import org.jspecify.annotations.NullMarked;
