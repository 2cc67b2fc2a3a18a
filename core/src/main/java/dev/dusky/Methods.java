package dev.dusky;

import dev.dusky.InputException.Code;
import dev.dusky.design.Design;
import dev.dusky.design.Feature;
import dev.dusky.internal.providers.BuiltInMethods;
import dev.dusky.internal.providers.Refusals;
import dev.dusky.internal.providers.Registry;
import dev.dusky.internal.text.Names;
import dev.dusky.spi.Estimator;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The installed methods: which of them apply to a design, and which is used when none is named. */
final class Methods {
    private static final Logger LOG = LoggerFactory.getLogger(Methods.class);

    private final Registry<Estimator> installed;

    /** Fits of a thousand groups should not log one fact a thousand times. */
    private final Set<String> logged = ConcurrentHashMap.newKeySet();

    Methods(Registry<Estimator> installed) {
        this.installed = installed;
    }

    List<Estimator> all() {
        return installed.all();
    }

    Estimator named(String name) {
        return BuiltInMethods.named(installed, name);
    }

    /** Refuses a method that cannot fit a design, and names those that can. */
    void requireApplicable(Estimator method, Design design) {
        Optional<String> refusal = Refusals.of(method, design);
        if (refusal.isPresent()) {
            List<String> others = all().stream()
                    .filter(other -> Refusals.of(other, design).isEmpty())
                    .map(Estimator::name)
                    .toList();
            throw new InputException(
                    Code.NOT_APPLICABLE,
                    "The method '" + method.name() + "' does not apply: " + refusal.get() + "."
                            + (others.isEmpty() ? "" : " These do: " + Names.list(others) + "."));
        }
    }

    Estimator preferred(Design design) {
        // Which method is best for effects of each level depends on what connects them, so the default chooses.
        String first = design.features().contains(Feature.PER_LEVEL_EFFECTS)
                ? BuiltInMethods.defaultFor(design, installed)
                : "";
        return all().stream()
                .sorted(Comparator.comparing((Estimator method) -> method.name().equals(first))
                        .thenComparingInt(method -> method.preference(design))
                        .reversed())
                .filter(method -> Refusals.of(method, design).isEmpty())
                .findFirst()
                .orElseThrow(() -> noneApplies(design));
    }

    /** Logs and returns a note if the preferred method is not the documented default. */
    Optional<String> announce(Estimator preferred, Design design) {
        String usual = BuiltInMethods.defaultFor(design, installed);
        if (preferred.name().equals(usual)) {
            return Optional.empty();
        }
        String cause = BuiltInMethods.missingArtifact(installed, usual)
                .map(artifact -> "is not installed: add the artifact " + artifact)
                .or(() -> Refusals.of(named(usual), design).map(reason -> "does not apply: " + reason))
                .orElse("has a lower preference");
        String note = "No method was named, and " + preferred.name() + " was used because the default, " + usual + ", "
                + cause + ".";
        if (logged.add(note)) {
            LOG.warn("{}", note);
        }
        return Optional.of(note);
    }

    private InputException noneApplies(Design design) {
        String usual = BuiltInMethods.defaultFor(design, installed);
        return new InputException(
                Code.NOT_APPLICABLE,
                "No installed method can fit this model."
                        + BuiltInMethods.missingArtifact(installed, usual)
                                .map(artifact -> " For the default, " + usual + ", add the artifact " + artifact + ".")
                                .orElse("")
                        + all().stream()
                                .map(method -> " " + method.name() + ": "
                                        + Refusals.of(method, design).orElse("") + ".")
                                .collect(Collectors.joining()));
    }
}
