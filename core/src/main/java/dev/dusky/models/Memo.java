package dev.dusky.models;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the part of a density that does not depend on the predictor. A density that serves one row asks for one
 * key, so the table is made only when a second is asked for. Threads may race: the values are immutable, and at worst
 * one is computed twice.
 */
final class Memo {
    private final int size;
    private final IntFunction<Jet> function;
    private @Nullable Entry only;
    private @Nullable Jet @Nullable [] table;

    private record Entry(int key, Jet value) {}

    /** For keys from 0 to below the size. */
    Memo(int size, IntFunction<Jet> function) {
        this.size = size;
        this.function = function;
    }

    Jet get(int key) {
        @Nullable Jet[] known = table;
        Jet value = known == null ? null : known[key];
        return value == null ? compute(key) : value;
    }

    private Jet compute(int key) {
        Entry entry = only;
        if (entry == null) {
            entry = new Entry(key, function.apply(key));
            only = entry;
        }
        @Nullable Jet[] known = table;
        if (known == null) {
            if (entry.key == key) {
                return entry.value;
            }
            known = new Jet[size];
            table = known;
        }
        Jet value = function.apply(key);
        known[key] = value;
        return value;
    }
}
