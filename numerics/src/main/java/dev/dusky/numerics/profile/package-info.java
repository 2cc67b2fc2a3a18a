/** What a fit carries to be profiled, where its criterion is no deterministic marginal likelihood. */
@NullMarked
package dev.dusky.numerics.profile;

import org.jspecify.annotations.NullMarked;
