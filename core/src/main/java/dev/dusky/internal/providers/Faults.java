package dev.dusky.internal.providers;

import dev.dusky.Dusky;
import dev.dusky.spi.Provider;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.Stream;

/** Says whose code an unexpected exception came from. */
public final class Faults {
    private Faults() {}

    /** The plugin whose package is nearest to where the fault was thrown, such as "the plugin method 'x' (a.B)". */
    public static Optional<String> plugin(Throwable fault) {
        Map<String, String> byClass = new LinkedHashMap<>();
        describe(Dusky.estimators(), "method", byClass);
        describe(Dusky.models(), "family", byClass);
        describe(Dusky.structures(), "covariance structure", byClass);
        // A worker thread's fault may come wrapped. The limit is for a chain of causes that loops.
        List<String> frames = Stream.iterate(fault, Objects::nonNull, Throwable::getCause)
                .limit(20)
                .flatMap(cause -> Arrays.stream(cause.getStackTrace()))
                .map(StackTraceElement::getClassName)
                .toList();
        return first(frames, byClass, (frame, provider) -> frame.equals(provider) || frame.startsWith(provider + "$"))
                .or(() -> first(
                        frames, byClass, (frame, provider) -> packageOf(frame).equals(packageOf(provider))));
    }

    /** A clause that names the cause of a fault in a fit. */
    public static String describe(Throwable fault) {
        return plugin(fault).orElse("Dusky's own code") + " failed: " + fault;
    }

    private static Optional<String> first(
            List<String> frames, Map<String, String> byClass, BiPredicate<String, String> belongs) {
        return frames.stream()
                .flatMap(
                        frame -> byClass.entrySet().stream().filter(provider -> belongs.test(frame, provider.getKey())))
                .map(Map.Entry::getValue)
                .findFirst();
    }

    private static void describe(List<? extends Provider> providers, String kind, Map<String, String> byClass) {
        providers.stream().filter(provider -> !Registry.isBuiltIn(provider)).forEach(provider -> {
            String type = provider.getClass().getName();
            byClass.put(type, "the plugin " + kind + " '" + provider.name() + "' (" + type + ")");
        });
    }

    private static String packageOf(String className) {
        return className.substring(0, className.lastIndexOf('.') + 1);
    }
}
