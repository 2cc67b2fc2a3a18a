package dev.dusky.formula;

import dev.dusky.data.Column;
import dev.dusky.data.Contrasts;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** What a formula learns from the data as it is evaluated, or has learned and now applies to other rows. */
final class Memory {
    private static final String OF_FUNCTION = "levels in ";

    final Map<String, double[]> constants = new HashMap<>();
    /** The levels that functions went by, under keys that no variable has. */
    final Map<String, List<String>> levels = new HashMap<>();
    /** By variable, for the factors that do not have treatment contrasts. */
    final Map<String, Contrasts> contrasts = new HashMap<>();
    /** For the factors that have none of their own. */
    final Optional<Contrasts> usual;
    /** The fit's typical values, once the rows are no longer those that were learned from. */
    final Optional<List<Column>> fitted;

    Memory(Optional<Contrasts> usual) {
        this.usual = usual;
        fitted = Optional.empty();
    }

    Memory(Learned learned) {
        constants.putAll(learned.constants());
        levels.putAll(learned.levels());
        contrasts.putAll(learned.contrasts());
        usual = Optional.empty();
        fitted = Optional.of(learned.referenceValues());
    }

    /** To learn one thing may be to learn another within it, which computeIfAbsent forbids. */
    double[] constants(String key, Supplier<double[]> fromTheseRows) {
        return recall(constants, key, fromTheseRows);
    }

    List<String> levels(Expression node, Supplier<List<String>> fromTheseRows) {
        return recall(levels, key(node), fromTheseRows);
    }

    boolean hasLevels(Expression node) {
        return levels.containsKey(key(node));
    }

    static boolean isOfFunction(String key) {
        return key.startsWith(OF_FUNCTION);
    }

    private static String key(Expression node) {
        return OF_FUNCTION + node.text();
    }

    private static <T> T recall(Map<String, T> known, String key, Supplier<T> fromTheseRows) {
        T value = known.get(key);
        if (value == null) {
            value = fromTheseRows.get();
            known.put(key, value);
        }
        return value;
    }
}
