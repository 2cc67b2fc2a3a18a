/**
 * The models of Singh and Wu, in which uncorrelated effects v of variance 1 add to the mean: y = mean + Z v + e, with
 * covariance Z Z' + D for a diagonal D. The models differ in how Z's entries, the loadings, depend on the mean.
 */
@NullMarked
package dev.dusky.hierarchical;

import org.jspecify.annotations.NullMarked;
