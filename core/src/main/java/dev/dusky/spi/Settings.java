package dev.dusky.spi;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** The options and resources given to a fit. Immutable. */
public final class Settings implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Map<String, String> options;
    private final int threads;
    private final long seed;
    private final Progress progress;

    private Settings(Map<String, String> options, int threads, long seed, Progress progress) {
        this.progress = progress;
        this.options = Collections.unmodifiableMap(new TreeMap<>(options));
        this.threads = threads;
        this.seed = seed;
    }

    /** No options, every processor, and seed 1. */
    public static Settings defaults() {
        return new Settings(Map.of(), Runtime.getRuntime().availableProcessors(), 1, (task, share) -> {});
    }

    public Settings withOption(String name, String value) {
        return withOptions(Map.of(name, value));
    }

    public Settings withOptions(Map<String, String> added) {
        Map<String, String> more = new HashMap<>(options);
        more.putAll(added);
        return new Settings(more, threads, seed, progress);
    }

    public Settings withThreads(int count) {
        if (count < 1) {
            throw new InputException(Code.SETTING, "The number of threads must be at least 1, not " + count + ".");
        }
        return new Settings(options, count, seed, progress);
    }

    public Settings withSeed(long value) {
        return new Settings(options, threads, value, progress);
    }

    public Settings withProgress(Progress listener) {
        return new Settings(options, threads, seed, listener);
    }

    public Progress progress() {
        return progress;
    }

    /**
     * An option's value, or its default.
     *
     * @throws InputException if the value given is not valid
     */
    public <T> T get(Option<T> option) {
        return option.parse(options.getOrDefault(option.name(), option.defaultText()));
    }

    /** The options as they were given. */
    public Map<String, String> options() {
        return options;
    }

    /** The most threads a fit may use. Its result must not depend on the number. */
    public int threads() {
        return threads;
    }

    /** The seed of every random choice. */
    public long seed() {
        return seed;
    }

    /** The listener stays behind when settings go to another JVM. */
    private Object writeReplace() {
        return new Portable(options, threads, seed);
    }

    private record Portable(Map<String, String> options, int threads, long seed) implements Serializable {
        private Object readResolve() {
            return defaults().withOptions(options).withThreads(threads).withSeed(seed);
        }
    }
}
