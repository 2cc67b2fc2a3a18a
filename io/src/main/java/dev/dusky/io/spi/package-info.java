/** The service by which the module of heavy file formats is found. It is no part of the API. */
@NullMarked
package dev.dusky.io.spi;

import org.jspecify.annotations.NullMarked;
