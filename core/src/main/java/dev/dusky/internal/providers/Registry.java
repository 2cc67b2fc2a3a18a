package dev.dusky.internal.providers;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.internal.text.Names;
import dev.dusky.spi.Provider;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The providers of one service, by name. */
public final class Registry<T extends Provider> {
    private static final Logger LOG = LoggerFactory.getLogger(Registry.class);

    private final String kind;
    private final Map<String, T> byName = new TreeMap<>();

    /**
     * Indexes providers.
     *
     * @param kind what the user calls one of them
     * @throws InputException if two third parties' share a name
     */
    public Registry(String kind, Iterable<T> providers) {
        this.kind = kind;
        Map<String, T> builtIn = new TreeMap<>();
        for (T provider : providers) {
            T other = (isBuiltIn(provider) ? builtIn : byName).put(provider.name(), provider);
            if (other != null) {
                throw new InputException(
                        Code.SETTING,
                        "Two providers are both the " + kind + " '" + provider.name() + "': "
                                + other.getClass().getName() + " and "
                                + provider.getClass().getName() + ". Remove one.");
            }
        }
        // A later release may add a name that a plugin already has, and must not change what the name means.
        builtIn.forEach((name, own) -> {
            T plugin = byName.putIfAbsent(name, own);
            if (plugin != null) {
                LOG.warn(
                        "The {} '{}' is {}, which takes the place of Dusky's own.",
                        kind,
                        name,
                        plugin.getClass().getName());
            }
        });
    }

    public static boolean isBuiltIn(Provider provider) {
        return provider.getClass().getName().startsWith("dev.dusky.");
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
                    Code.SETTING,
                    Names.unknown(kind, name, byName.keySet()) + (byName.isEmpty() ? " None is installed." : ""));
        }
        return provider;
    }
}
