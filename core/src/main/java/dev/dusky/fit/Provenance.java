package dev.dusky.fit;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * What it takes to make a fit again, beyond its formula, family and method.
 *
 * @param version Dusky's
 * @param options as they were given
 * @param dataHash the SHA-256 of the responses, weights, columns and groups that were fitted
 * @param responseHash that of the responses and weights alone, which fits must share to be compared
 */
public record Provenance(String version, Map<String, String> options, long seed, String dataHash, String responseHash) {
    public Provenance {
        options = Collections.unmodifiableMap(new TreeMap<>(options));
    }
}
