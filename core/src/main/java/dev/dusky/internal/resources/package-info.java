/** Care for files, memory and work that may never be needed. */
@NullMarked
package dev.dusky.internal.resources;

import org.jspecify.annotations.NullMarked;
