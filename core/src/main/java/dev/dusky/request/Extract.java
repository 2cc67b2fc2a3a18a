package dev.dusky.request;

import java.util.Optional;

/**
 * One table to take from a fit in place of its summary, if any.
 *
 * @param table its name
 * @param units the location of units to predict
 * @param domain the units' column over whose levels they are averaged
 * @param domainWeights the column of their weights in that average
 */
public record Extract(
        Optional<String> table, Optional<String> units, Optional<String> domain, Optional<String> domainWeights) {
    public static final Extract NONE =
            new Extract(Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());
}
