package dev.dusky;

import dev.dusky.InputException.Code;
import dev.dusky.internal.text.Names;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Model;
import dev.dusky.spi.Option;
import dev.dusky.spi.Settings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Shares an analysis's options out between its family and its methods. */
final class Options {
    private Options() {}

    /** Refuses an option that neither the family nor any of the methods has, or a value that it cannot take. */
    static void check(Settings settings, Model model, List<Estimator> methods) {
        List<Option<?>> offered = offered(model, methods);
        Set<String> names = offered.stream().map(Option::name).collect(Collectors.toCollection(TreeSet::new));
        for (String name : settings.options().keySet()) {
            if (!names.contains(name)) {
                throw new InputException(
                        Code.SETTING,
                        "For the family " + model.name() + " with "
                                + Names.list(
                                        methods.stream().map(Estimator::name).toList()) + ": "
                                + Names.unknown("option", name, names));
            }
        }
        // A name that methods use differently is checked by each as it runs.
        for (String name : settings.options().keySet()) {
            List<Option<?>> named = offered.stream()
                    .filter(option -> option.name().equals(name))
                    .toList();
            if (named.stream().map(Option::description).distinct().count() == 1) {
                settings.get(named.get(0));
            }
        }
    }

    /** The settings without the options that belong to other methods. */
    static Settings own(Settings settings, Model model, Estimator method) {
        Map<String, String> options = new HashMap<>(settings.options());
        options.keySet()
                .retainAll(offered(model, List.of(method)).stream()
                        .map(Option::name)
                        .toList());
        return Settings.defaults()
                .withSeed(settings.seed())
                .withThreads(settings.threads())
                .withProgress(settings.progress())
                .withOptions(options);
    }

    private static List<Option<?>> offered(Model model, List<Estimator> methods) {
        List<Option<?>> offered = new ArrayList<>(model.options());
        methods.forEach(method -> offered.addAll(method.options()));
        return offered;
    }
}
