package dev.dusky.formats.variables;

import dev.dusky.data.Column;
import dev.dusky.internal.tables.PackedColumns;
import dev.dusky.internal.text.Names;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The levels of a labelled variable in the order of their codes.
 *
 * @param byCode each code's level, which is distinct from all others
 * @param <C> numbers, or the strings of a text variable
 */
record LabelledLevels<C>(SortedMap<C, String> byCode) {
    private static final Logger LOG = LoggerFactory.getLogger(LabelledLevels.class);

    /** Keeps apart codes that have one label, by adding the code to it. */
    static <C> LabelledLevels<C> of(String title, SortedMap<C, String> labels, Function<C, String> spelling) {
        Set<String> taken = new HashSet<>();
        Set<String> shared = new TreeSet<>();
        for (String label : labels.values()) {
            if (!taken.add(label)) {
                shared.add(label);
            }
        }
        SortedMap<C, String> levels = new TreeMap<>(labels);
        for (Map.Entry<C, String> level : levels.entrySet()) {
            if (shared.contains(level.getValue())) {
                level.setValue(Names.unused(level.getValue() + " (" + spelling.apply(level.getKey()) + ")", taken));
                taken.add(level.getValue());
            }
        }
        if (!shared.isEmpty()) {
            LOG.warn(
                    "Several codes of '{}' have the same label: {}. They are separate levels, each with its code.",
                    title,
                    Names.list(shared));
        }
        return new LabelledLevels<>(levels);
    }

    /** The factor of the rows' codes, which are null where missing. */
    Column factor(String title, int size, IntFunction<@Nullable C> codes) {
        @Nullable String[] cells = new String[size];
        for (int row = 0; row < size; row++) {
            C code = codes.apply(row);
            cells[row] = code == null ? null : byCode.get(code);
        }
        Map<String, Double> values = new HashMap<>();
        byCode.forEach((code, level) -> {
            if (code instanceof Number number) {
                values.put(level, number.doubleValue());
            }
        });
        return PackedColumns.labelling(Column.factor(title, List.copyOf(byCode.values()), cells), values);
    }
}
