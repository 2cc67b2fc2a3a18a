/** The built-in response families. Not part of the API: they are chosen by name. */
@NullMarked
package dev.dusky.models;

import org.jspecify.annotations.NullMarked;
