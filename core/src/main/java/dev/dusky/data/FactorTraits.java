package dev.dusky.data;

import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a factor carries beside its levels.
 *
 * @param values the number that each level labels, in a file that has value labels
 */
record FactorTraits(boolean ordered, @Nullable Contrasts contrasts, Map<String, Double> values)
        implements Serializable {
    static final FactorTraits NONE = new FactorTraits(false, null, Map.of());
}
