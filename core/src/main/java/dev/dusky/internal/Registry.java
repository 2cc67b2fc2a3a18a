package dev.dusky.internal;

import dev.dusky.InputException;
import dev.dusky.spi.Provider;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The providers of one service, by name. */
public final class Registry<T extends Provider> {
    private final String kind;
    private final Map<String, T> byName = new TreeMap<>();

    /**
     * Indexes providers.
     *
     * @param kind what the user calls one of them
     * @throws InputException if two share a name
     */
    public Registry(String kind, Iterable<T> providers) {
        this.kind = kind;
        for (T provider : providers) {
            T other = byName.put(provider.name(), provider);
            if (other != null) {
                throw new InputException("Two providers are both the " + kind + " '" + provider.name() + "': "
                        + other.getClass().getName() + " and "
                        + provider.getClass().getName() + ". Remove one.");
            }
        }
    }

    public List<T> all() {
        return List.copyOf(byName.values());
    }

    public Set<String> names() {
        return Collections.unmodifiableSet(byName.keySet());
    }

    public T named(String name) {
        T provider = byName.get(name);
        if (provider == null) {
            throw new InputException(
                    Names.unknown(kind, name, byName.keySet()) + (byName.isEmpty() ? " None is installed." : ""));
        }
        return provider;
    }
}
