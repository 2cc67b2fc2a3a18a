/** What a front end asks for, checked in one place: see {@link dev.dusky.request.Request}. Not part of the Java API. */
@NullMarked
package dev.dusky.request;

import org.jspecify.annotations.NullMarked;
